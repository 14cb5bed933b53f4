// Reads the headers of a JPEG, bare or in SPIFF. Unlike the public Decoder, it does not bring the
// decoders of the other formats into the encoder module.
#pragma once

#include "base/decode_context.h"
#include "base/format_decoder.h"
#include "image/null_sink.h"

namespace stillcodec {

class JpegProbe {
 public:
  explicit JpegProbe(const Limits& limits, bool strict = false)
      : context_({.strict = strict, .headers_only = true, .limits = limits}, no_pixels_) {}

  // Call it once. SPIFF data of any other format is `unsupported`.
  Status read(Bytes file);

  [[nodiscard]] const ImageInfo& info() const { return context_.info; }
  [[nodiscard]] const Metadata& metadata() const { return context_.metadata; }

 private:
  NullSink no_pixels_;
  DecodeContext context_;
};

// Runs a decoder over a file that is all in memory.
Status run_to_end(FormatDecoder& decoder, Bytes file, MemoryBudget& memory);

}  // namespace stillcodec
