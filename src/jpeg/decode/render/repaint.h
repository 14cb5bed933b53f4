// Keeps track of what the sink has not yet seen of a picture, and draws it.
#pragma once

#include <cstdint>

#include "base/geometry.h"
#include "jpeg/decode/render/renderer.h"

namespace stillcodec::jpeg {

// Areas and lines are those of the picture at full scale.
class Repaint {
 public:
  explicit Repaint(Renderer& renderer) : renderer_(renderer) {}

  // For a picture that is kept whole. A change shows in the pixels up to `margin` around it.
  void mark(const Rect& area, Size margin);
  Status draw_marked();
  // Draws about a megapixel of it. False if that was all.
  Result<bool> draw_top_of_marked();
  // Marks what no scan has reached, to be drawn grey.
  void mark_rest(Size picture);

  // For a picture that is not: draws the rows that the first `lines` complete. `last` says that no
  // more will come.
  Status draw_down_to(uint32_t lines, bool last);
  // Draws the last row again if `lines` is where the picture turned out to end.
  void rewind_to(uint32_t lines);
  [[nodiscard]] uint32_t rows_drawn() const { return rows_drawn_; }

 private:
  [[nodiscard]] uint32_t scaled_up(uint32_t length) const {
    return ceil_div(length, 1U << renderer_.window().scale_shift);
  }

  Status draw(const Rect& area);

  Renderer& renderer_;
  Rect marked_;
  uint32_t lines_marked_ = 0;  // Every pixel above has been marked once.
  uint32_t rows_drawn_ = 0;
};

}  // namespace stillcodec::jpeg
