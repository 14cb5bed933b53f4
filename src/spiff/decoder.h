// Reads a SPIFF file around its image data, which it hands to the decoder of that format.
#pragma once

#include <memory>

#include "base/decode_context.h"
#include "base/format_decoder.h"
#include "spiff/entry_collector.h"
#include "spiff/header.h"

namespace stillcodec::spiff {

// A format may not use another, so whoever makes a Decoder says how to make those of the data.
struct InnerDecoders {
  // For a header whose compression is MH, MR, MMR, JBIG or JPEG.
  Status (*for_header)(DecodeContext& context, const Header& header,
                       std::unique_ptr<FormatDecoder>& decoder);
  // For the rest of a plain JPEG, whose SOI and first segments have been read.
  Status (*for_rest_of_jpeg)(DecodeContext& context, std::unique_ptr<FormatDecoder>& decoder);
};

class Decoder final : public FormatDecoder {
 public:
  Decoder(DecodeContext& context, InnerDecoders factories)
      : context_(context), factories_(factories), entries_(context) {}

  Result<Progress> advance(InputWindow& input) override;
  Status render() override { return inner_ ? inner_->render() : Status(); }
  Result<bool> render_part() override { return inner_ ? inner_->render_part() : false; }
  [[nodiscard]] Stage stage() const override { return inner_ ? inner_->stage() : Stage{}; }

 private:
  enum class Part : uint8_t { header, directory, image, trailer, plain_jpeg };

  // Each consumes one piece of the file, or returns false if that has not all arrived.
  Result<bool> read_file_header(InputWindow& input);
  Result<bool> read_directory_entry(InputWindow& input);

  Status describe();
  Status start_image();
  Status start_plain_jpeg(Status fault);
  Status compare_with_image();

  DecodeContext& context_;
  InnerDecoders factories_;
  EntryCollector entries_;
  Header header_;
  Orientation orientation_;
  std::unique_ptr<FormatDecoder> inner_;
  Part part_ = Part::header;
};

}  // namespace stillcodec::spiff
