// The decoder for every format: bytes in, as they come, and pixels out to a sink.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "base/decode_context.h"
#include "base/format_decoder.h"
#include "base/input_window.h"
#include "fax/options.h"
#include "image/output/output_chain.h"
#include "jbig/decode/options.h"
#include "tiff/decode/options.h"

namespace stillcodec {

namespace jpeg {
class Decoder;
struct Lookups;
}  // namespace jpeg

// What a JBIG or fax stream does not say about itself, and which page of a TIFF is wanted.
struct FormatOptions {
  std::optional<Format> format;  // Fax and JBIG replace detection. JPEG still allows SPIFF.
  fax::Options fax;
  jbig::DecodeOptions jbig;
  tiff::DecodeOptions tiff{};
};

// An error ends the decode: every later call returns it again. It always has an offset.
class Decoder final {
 public:
  Decoder(const DecodeOptions& options, PixelSink& sink, const FormatOptions& formats = {});
  ~Decoder();

  // Before any input: lends a JPEG the Huffman lookups of an earlier one, which often has the same
  // tables. They must outlive this decoder, and no other may use them meanwhile.
  void share_lookups(jpeg::Lookups& lookups) { lookups_ = &lookups; }

  // Before any input: the tables that an abbreviated JPEG leaves out (T.81 B.5).
  Status read_tables(Bytes tables);

  // Decodes as far as `bytes` allow. What follows the end of the image is ignored.
  Status push(Bytes bytes);
  // Ends the input and completes the picture.
  Status finish();
  // Sends the sink what has changed.
  Status render();

  // The steps of push() and finish(), for a caller that fills the input in place or that stops
  // between stages. Once advance() has finished, render() completes the picture.
  Result<std::span<uint8_t>> extend_input(size_t count);
  void close_input() { input_.close(); }
  Result<Progress> advance();
  // A few milliseconds of that render(). False when little is left.
  Result<bool> render_part();

  [[nodiscard]] const Status& status() const { return status_; }
  [[nodiscard]] Stage stage() const { return format_ ? format_->stage() : Stage{}; }
  [[nodiscard]] uint64_t bytes_consumed() const { return input_.offset(); }
  [[nodiscard]] const ImageInfo& info() const { return context_.info; }
  [[nodiscard]] const Metadata& metadata() const { return context_.metadata; }
  [[nodiscard]] std::span<const Problem> warnings() const {
    return context_.diagnostics.warnings();
  }
  [[nodiscard]] uint64_t peak_memory() const { return context_.file_memory.peak(); }

 private:
  struct HeaderPass;

  Status record(Status outcome);
  Status plan_output();
  Status detect();
  Result<jpeg::Decoder*> start_jpeg();
  Status run_through_stages();
  Result<Progress> advance_format();
  Status render_format();

  FormatOptions formats_;
  OutputChain output_;
  DecodeContext context_;
  InputWindow input_;
  std::unique_ptr<HeaderPass> header_pass_;  // Until the output has been planned.
  std::unique_ptr<FormatDecoder> format_;
  jpeg::Lookups* lookups_ = nullptr;
  bool detected_ = false;
  bool finished_ = false;
  Status status_;
};

}  // namespace stillcodec
