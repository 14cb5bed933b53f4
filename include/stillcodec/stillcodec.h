// stillcodec for C++: decode, encode, transcode and validate files that are in memory.
//
// Nothing throws. Each call returns a Result: if ok() is false, problem() has a code, an offset in
// the input and a message, and otherwise value() has the outcome, which owns its memory. Calls
// share no state, so any number of threads may make them at once.
//
// The headers below define the options, and describe each field. To decode bytes as they arrive,
// give a PixelSink to the Decoder of image/decoder.h. To encode rows as they arrive, use the
// Encoder of encode/encoder.h.
#pragma once

#include <memory>
#include <span>

#include "color/icc_converter.h"
#include "conformance/validate.h"
#include "encode/encoder.h"
#include "image/decoder.h"
#include "image/memory_sink.h"
#include "rewrite/options.h"

namespace stillcodec {

// A decoded picture, and what its file says about it.
class Image {
 public:
  // The format, size, depth, colour space and orientation that the file has.
  [[nodiscard]] const ImageInfo& info() const { return state_->decoder.info(); }
  // The size, channels and depth of pixels(), which the options may have changed.
  [[nodiscard]] const PixelLayout& layout() const { return state_->sink.layout(); }
  // Rows from the top, without gaps. Only Output::planes gives more than one plane.
  [[nodiscard]] Bytes pixels(uint32_t plane = 0) const {
    return plane < state_->sink.plane_count() ? state_->sink.pixels(plane) : Bytes();
  }
  // The profile, EXIF, comments and SPIFF entries.
  [[nodiscard]] const Metadata& metadata() const { return state_->decoder.metadata(); }
  // The faults that were passed over. Pixels are missing or wrong unless all are `harmless`.
  [[nodiscard]] std::span<const Problem> warnings() const { return state_->decoder.warnings(); }

 private:
  friend Result<Image> decode(Bytes file, const DecodeOptions& options,
                              const FormatOptions& formats);

  struct State {
    State(const DecodeOptions& options, const FormatOptions& formats)
        : decoder(options, sink, formats) {}
    MemorySink sink;
    Decoder decoder;
  };

  std::unique_ptr<State> state_;
};

// A file that has been written.
class EncodedFile {
 public:
  [[nodiscard]] Bytes bytes() const { return state_->out.pending(); }
  // What an edit had to drop, such as a gain map that could not be turned.
  [[nodiscard]] std::span<const Problem> warnings() const { return state_->diagnostics.warnings(); }

 private:
  friend Result<EncodedFile> encode(const PixelLayout& layout, Bytes pixels,
                                    const EncodeOptions& options, const Limits& limits);
  friend Result<EncodedFile> transcode(Bytes file, const TranscodeOptions& options);

  struct State {
    MemoryBudget memory;
    ByteWriter out{memory};
    Diagnostics diagnostics{memory, false};
  };

  std::unique_ptr<State> state_;
};

// Whether a file conforms to its standard.
class Verdict {
 public:
  [[nodiscard]] bool valid() const { return findings().empty(); }
  // Each broken rule, with its clause and its offset in the file.
  [[nodiscard]] std::span<const conformance::Finding> findings() const {
    return state_->report.findings();
  }

 private:
  friend Result<Verdict> validate(Bytes file, const conformance::ValidateOptions& options,
                                  const Limits& limits);

  struct State {
    explicit State(const Limits& limits) : memory(limits.max_memory), report(memory, limits) {}
    MemoryBudget memory;
    conformance::Report report;
  };

  std::unique_ptr<State> state_;
};

// Decodes a JPEG, SPIFF or JBIG file, by default to 8-bit RGBA. Fax data has no header, so
// `formats` must name and describe it. A damaged file gives what can be shown, with warnings,
// unless `options.strict` is set. With `options.headers_only` the image has its info and no pixels.
Result<Image> decode(Bytes file, const DecodeOptions& options = {},
                     const FormatOptions& formats = {});

// Encodes all the rows of a picture, by default as baseline JPEG of quality 75. Three channels are
// RGB and four are CMYK. Samples of more than 8 bits must be aligned for uint16_t.
Result<EncodedFile> encode(const PixelLayout& layout, Bytes pixels,
                           const EncodeOptions& options = {}, const Limits& limits = {});

// Codes a JPEG again, bare or in SPIFF, with other scans or another entropy coder and the same
// pixels. `options.edits` turn and crop it, and `options.strip` removes metadata. By default it
// fails if damage has cost the file any pixels.
Result<EncodedFile> transcode(Bytes file, const TranscodeOptions& options = {});

// Checks a JPEG, SPIFF or JBIG file against its standard, coded data included. A file that breaks
// the rules still gives a Verdict: the call fails only for a limit, or for invalid
// `options.tables`.
Result<Verdict> validate(Bytes file, const conformance::ValidateOptions& options = {},
                         const Limits& limits = {});

}  // namespace stillcodec
