// The JBIG decoder: reads headers and markers, and hands each stripe to its layer.
#pragma once

#include <cstdint>

#include "base/decode_context.h"
#include "base/format_decoder.h"
#include "jbig/decode/layer_decoder.h"
#include "jbig/decode/options.h"
#include "jbig/syntax/segment.h"
#include "jbig/syntax/stripe_order.h"

namespace stillcodec::jbig {

class Decoder final : public FormatDecoder {
 public:
  explicit Decoder(DecodeContext& context, DecodeOptions options = {})
      : context_(context), options_(options), entity_(context) {}

  Result<Progress> advance(InputWindow& input) override;
  Status render() override { return entity_.canvas.render(); }
  [[nodiscard]] Stage stage() const override;

 private:
  // What one piece of the input led to.
  enum class Step : uint8_t { needs_input, stage_done, finished, more };

  Result<Step> read_entity_header(InputWindow& input);
  Result<Step> continue_image(InputWindow& input);
  Status start_entity(const Header& header, Bytes table);
  void choose_predictions(Bytes table);

  Result<Step> read_data(InputWindow& input);
  Result<Step> read_comment(InputWindow& input, const Segment& segment);
  Result<Step> take_move(const Segment& segment, Bytes bytes);
  Result<Step> take_new_length(uint32_t height);
  Result<Step> take_stripe_data(const Segment& segment, Bytes bytes);

  [[nodiscard]] LayerDecoder* find_layer(uint32_t plane, uint32_t layer) const;
  [[nodiscard]] uint32_t stripes_wanted() const;
  [[nodiscard]] bool has_all_wanted() const;
  Status decode_upwards(uint32_t plane, uint32_t layer);
  Status settle_stripes(uint32_t count);
  Status settle_height(uint32_t height);

  Result<Step> finish();
  Result<Step> give_up(Status fault);

  DecodeContext& context_;
  DecodeOptions options_;
  Entity entity_;
  bool has_header_ = false;
  bool height_is_open_ = false;

  // By layer and then by plane. Layers that are not wanted have none.
  ObjectArray<LayerDecoder> layers_;
  uint32_t planes_ = 0;
  PredictionTable table_;
  bool has_table_ = false;

  StripeOrder order_;
  uint32_t last_stripe_ = 0;  // Of the stripe data entity (SDE) that ended last.
  bool inside_stripe_ = false;
  bool follows_stripe_ = false;
  bool expects_spare_end_ = false;  // The marker that follows a late NEWLEN.
};

}  // namespace stillcodec::jbig
