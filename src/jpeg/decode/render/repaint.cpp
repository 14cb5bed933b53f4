#include "jpeg/decode/render/repaint.h"

#include <algorithm>
#include <utility>

namespace stillcodec::jpeg {
namespace {

constexpr uint32_t kAnyWidth = 1U << 20;
constexpr uint32_t kPixelsInPart = 1U << 20;

}  // namespace

void Repaint::mark(const Rect& area, Size margin) {
  // The margin stops at the lowest line so far, so that no grey edge runs ahead of the data.
  const Rect shown =
      Rect::between(area.x - std::min(area.x, margin.width),
                    area.y - std::min(area.y, margin.height), area.right() + margin.width,
                    std::clamp(lines_marked_, area.bottom(), area.bottom() + margin.height));
  marked_ = unite(marked_, shown);
  marked_ = unite(marked_, Rect::between(0, lines_marked_, kAnyWidth, area.bottom()));
  lines_marked_ = std::max(lines_marked_, area.bottom());
}

void Repaint::mark_rest(Size picture) {
  marked_ = unite(marked_, Rect::between(0, lines_marked_, picture.width, picture.height));
  lines_marked_ = std::max(lines_marked_, picture.height);
}

Status Repaint::draw_marked() {
  return marked_.empty() ? Status() : draw(std::exchange(marked_, {}));
}

Result<bool> Repaint::draw_top_of_marked() {
  const Window& window = renderer_.window();
  // Whole rows of the largest MCU, and of output, so that few blocks are transformed twice.
  const uint64_t lines =
      uint64_t{round_up(kPixelsInPart / std::max(window.view.width, 1U) + 1, 32U)}
      << window.scale_shift;
  Rect top = marked_;
  top.height = static_cast<uint32_t>(std::min<uint64_t>(lines, top.height));
  marked_ = Rect::between(top.x, top.bottom(), top.right(), marked_.bottom());
  STILLCODEC_TRY(draw(top));
  return !marked_.empty();
}

Status Repaint::draw(const Rect& area) {
  const uint32_t shift = renderer_.window().scale_shift;
  return renderer_.draw(Rect::between(area.x >> shift, area.y >> shift, scaled_up(area.right()),
                                      scaled_up(area.bottom())),
                        false);
}

Status Repaint::draw_down_to(uint32_t lines, bool last) {
  const uint32_t complete = lines >> renderer_.window().scale_shift;
  const uint32_t end =
      last ? scaled_up(lines) : complete - (complete != 0 && renderer_.reads_next_row() ? 1 : 0);
  const Rect rows = Rect::between(0, rows_drawn_, kAnyWidth, end);
  rows_drawn_ = std::max(rows_drawn_, end);
  return renderer_.draw(rows, true);
}

void Repaint::rewind_to(uint32_t lines) {
  rows_drawn_ = std::min(rows_drawn_, scaled_up(lines) - 1);
}

}  // namespace stillcodec::jpeg
