// The decoded rows of a JBIG or fax picture, and their way to the sink: `scale`, `region`, lower
// layers standing in for missing rows, and a height that is known only at the end.
#pragma once

#include <cstdint>

#include "base/decode_context.h"
#include "base/geometry.h"
#include "base/memory.h"
#include "dsp/bilevel/bit_rows.h"
#include "dsp/bilevel/painter.h"

namespace stillcodec::bilevel {

class Canvas {
 public:
  enum class Height : uint8_t {
    exact,
    expected,  // Shown in full from the start, though it may turn out smaller.
    bound,     // Only the rows decoded are shown.
  };

  struct Shape {
    Size size;
    Height height = Height::exact;
    uint32_t planes = 1;         // At most kMaxPlanes.
    uint32_t highest_layer = 0;  // D. Each layer has twice the resolution of the one below.
    bool gray_code = true;
    // How many rows the decoder looks back. If there is only one layer of one plane to decode,
    // the rows before those go to the sink at once and are released.
    uint32_t history = 0;
  };

  explicit Canvas(DecodeContext& context) : context_(context), painter_(context) {}

  // Also describes the picture in ImageInfo. If the picture is not scaled, a second call may add
  // layers. Rows that were being released then start again from the top.
  Status start(const Shape& shape);
  // Makes the height exact.
  void settle(uint32_t height);

  // What `scale` and `region` need: the layers up to this one, and so many of its rows.
  [[nodiscard]] uint32_t last_layer() const { return last_layer_; }
  [[nodiscard]] uint32_t rows_wanted() const { return rows_wanted_; }
  [[nodiscard]] bool releases_rows() const { return shape_.planes == 1 && last_layer_ == 0; }

  [[nodiscard]] BitRows& rows(uint32_t plane, uint32_t layer) const {
    return level(plane, layer + reductions_).rows;
  }
  // These bracket the decoding of rows(plane, layer).open_row().
  Status open_row(uint32_t plane, uint32_t layer);
  Status commit_row(uint32_t plane, uint32_t layer);

  // Sends the sink what is new.
  Status render();
  // After the last row, and after settle() if the height was open. Missing rows become white.
  Status finish();

 private:
  struct Level {
    BitRows rows;
    uint32_t painted = 0;
  };

  // The levels of a plane are the reductions that `scale` needs below layer 0, then the layers.
  [[nodiscard]] Level& level(uint32_t plane, uint32_t index) const {
    return levels_[index * shape_.planes + plane];
  }
  [[nodiscard]] uint32_t shown_level() const { return reductions_ == 0 ? last_layer_ : 0; }

  void describe() const;
  void choose_rows_wanted();
  Status check_memory() const;
  Status reduce(uint32_t plane, bool complete);
  Rect take_new_rows(Size picture);
  Status paint(const Rect& area);

  DecodeContext& context_;
  Painter painter_;
  Shape shape_;
  ObjectArray<Level> levels_;
  uint32_t last_layer_ = 0;
  uint32_t reductions_ = 0;
  uint32_t rows_wanted_ = 0;
  uint32_t rows_reached_ = 0;  // Of the scaled picture, by any level.
  Rect view_;                  // As last configured.
  bool view_is_final_ = false;
  bool view_may_move_ = false;  // Which rows an upright region has depends on the height.
  bool finished_ = false;
};

}  // namespace stillcodec::bilevel
