// The layers and planes of a JBIG image, over all its BIEs: which are wanted, and which can go on.
#pragma once

#include <cstdint>

#include "base/decode_context.h"
#include "jbig/decode/layer_decoder.h"
#include "jbig/decode/options.h"
#include "jbig/syntax/stripe_order.h"

namespace stillcodec::jbig {

class ImageDecoder {
 public:
  ImageDecoder(DecodeContext& context, DecodeOptions options)
      : context_(context), options_(options), entity_(context) {}

  // For the first BIE, and then for any whose header continues(). `table` is DPTABLE, or empty.
  Status start_entity(const Header& header, Bytes table);
  // Whether the layers so far can be had in full, as another BIE needs them.
  [[nodiscard]] bool can_continue() const;

  [[nodiscard]] bool is_started() const { return planes_ != 0; }
  [[nodiscard]] const Header& header() const { return entity_.header; }
  [[nodiscard]] uint32_t last_changed_layer() const { return entity_.last_changed_layer; }
  void set_offset(uint64_t offset) { entity_.offset = offset; }

  // Whether the stripe at `place` belongs to a layer and plane that is decoded.
  [[nodiscard]] bool wants(const StripeOrder& place) const {
    return find_layer(plane_of(place), place.layer()) != nullptr;
  }
  // Takes coded data, ATMOVE or the end marker of that stripe, and decodes what it then can.
  Status receive(const StripeOrder& place, const Segment& segment, Bytes bytes);
  // Whether a scaled picture is complete, so that the higher layers need not even be read.
  [[nodiscard]] bool has_all_wanted() const;

  // Whether NEWLEN may still come.
  [[nodiscard]] bool height_is_open() const { return height_is_open_; }
  // Does nothing unless the height is open.
  Status settle_height(uint32_t height);
  // Decodes what there is of the stripe at `place`, where the input has ended. Returns how many
  // rows of the picture the lowest layer then covers.
  Result<uint32_t> end_input(const StripeOrder& place);

  Status render() { return entity_.canvas.render(); }
  Status finish();

 private:
  // Among those that are decoded. An earlier plane wraps round to a number beyond them.
  [[nodiscard]] uint32_t plane_of(const StripeOrder& place) const {
    return place.plane() - options_.first_plane;
  }

  Status choose_planes(uint32_t count);
  Status start_canvas(const Header& header);
  Status start_layers();
  Status check_claimed_samples() const;
  void choose_predictions(Bytes table);

  [[nodiscard]] LayerDecoder* find_layer(uint32_t plane, uint32_t layer) const;
  [[nodiscard]] uint32_t stripes_wanted() const;
  Status decode_upwards(uint32_t plane, uint32_t layer);
  Status settle_stripes(uint32_t count);

  DecodeContext& context_;
  DecodeOptions options_;
  Entity entity_;
  bool height_is_open_ = false;
  // By layer and then by plane. Layers that are not wanted have none.
  ObjectArray<LayerDecoder> layers_;
  uint32_t planes_ = 0;
  PredictionTable table_;
  bool has_private_table_ = false;
};

}  // namespace stillcodec::jbig
