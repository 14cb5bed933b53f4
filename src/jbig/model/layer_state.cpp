#include "jbig/model/layer_state.h"

#include <algorithm>

namespace stillcodec::jbig {

Status LayerState::reset(MemoryBudget& memory, uint32_t layer, uint32_t y) {
  top = y;
  adaptive = {};
  typical = false;
  contexts.clear();
  return contexts.resize(memory, layer == 0 ? 1024 : 4096);
}

Neighbors LayerState::neighbors(const Header& header, const bilevel::BitRows& rows, uint32_t y,
                                const bilevel::BitRows* low, uint32_t bottom) {
  const Offset offset = adaptive == Offset{} ? default_offset(low == nullptr) : adaptive;
  Neighbors found{
      .width = rows.width(),
      .row = rows.row(y),
      .above = rows.above(y, 1, top),
      .two_above = rows.above(y, 2, top),
      .adaptive = rows.above(y, offset.y, top),
      .adaptive_x = offset.x,
      .contexts = contexts.data(),
      .is_usual = adaptive == Offset{} && (low != nullptr || !header.has(kTwoLineTemplate)),
      .two_lines = header.has(kTwoLineTemplate),
      .odd_row = y % 2 != 0,
  };
  if (low != nullptr) {
    // Below its stripe, the low-resolution image repeats the stripe's last row (T.82 6.1.2).
    found.low = {low->above(y / 2, 1, top / 2), low->row(y / 2),
                 low->row(std::min(y / 2 + 1, (bottom - 1) / 2))};
  }
  return found;
}

}  // namespace stillcodec::jbig
