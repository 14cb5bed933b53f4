// Reads a SPIFF file around its image data, which it hands to the decoder of that format.
#pragma once

#include <memory>

#include "base/decode_context.h"
#include "base/format_decoder.h"
#include "spiff/entry_collector.h"
#include "spiff/header.h"

namespace stillcodec::spiff {

// Makes the decoder for a header whose compression is MH, MR, MMR, JBIG or JPEG.
using DecoderFactory = Status (*)(DecodeContext& context, const Header& header,
                                  std::unique_ptr<FormatDecoder>& decoder);

class Decoder final : public FormatDecoder {
 public:
  Decoder(DecodeContext& context, DecoderFactory factory)
      : context_(context), factory_(factory), entries_(context) {}

  Result<Progress> advance(InputWindow& input) override;
  Status render() override { return inner_ ? inner_->render() : Status(); }
  [[nodiscard]] Stage stage() const override { return inner_ ? inner_->stage() : Stage{}; }

 private:
  enum class Part : uint8_t { header, directory, image, trailer };

  // Each consumes one piece of the file, or returns false if that has not all arrived.
  Result<bool> read_file_header(InputWindow& input);
  Result<bool> read_directory_entry(InputWindow& input);

  Status describe();
  Status start_image();
  Status compare_with_image();

  DecodeContext& context_;
  DecoderFactory factory_;
  EntryCollector entries_;
  Header header_;
  std::unique_ptr<FormatDecoder> inner_;
  Part part_ = Part::header;
};

}  // namespace stillcodec::spiff
