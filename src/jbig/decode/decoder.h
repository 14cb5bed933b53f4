// The JBIG decoder: reads headers and markers, and hands each stripe to its layer.
#pragma once

#include <cstdint>

#include "base/decode_context.h"
#include "base/format_decoder.h"
#include "jbig/decode/image_decoder.h"
#include "jbig/decode/options.h"
#include "jbig/syntax/segment.h"
#include "jbig/syntax/stripe_order.h"

namespace stillcodec::jbig {

class Decoder final : public FormatDecoder {
 public:
  explicit Decoder(DecodeContext& context, DecodeOptions options = {})
      : context_(context), image_(context, options) {}

  Result<Progress> advance(InputWindow& input) override;
  Status render() override { return image_.render(); }
  [[nodiscard]] Stage stage() const override;

 private:
  // What one piece of the input led to.
  enum class Step : uint8_t { needs_input, stage_done, finished, more };

  Result<Step> read_entity_header(InputWindow& input);
  Result<Step> continue_image(InputWindow& input);

  Result<Step> read_data(InputWindow& input);
  Result<Step> read_comment(InputWindow& input, const Segment& segment);
  Result<Step> take_move(const Segment& segment, Bytes bytes);
  Result<Step> take_new_length(uint32_t height);
  Result<Step> take_stripe_data(const Segment& segment, Bytes bytes);

  Result<Step> finish();
  Result<Step> give_up(Status fault);

  DecodeContext& context_;
  ImageDecoder image_;
  uint64_t offset_ = 0;  // Of the header or segment being read.
  StripeOrder order_;
  uint32_t last_stripe_ = 0;  // Of the stripe data entity (SDE) that ended last.
  bool inside_stripe_ = false;
  bool follows_stripe_ = false;
  bool expects_spare_end_ = false;  // The marker that follows a late NEWLEN.
};

}  // namespace stillcodec::jbig
