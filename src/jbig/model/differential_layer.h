// Walks a row of a differential layer with its typical prediction (T.82 6.4), deterministic
// prediction (6.6) and template (6.7.2), for encoder and decoder alike.
//
// Typical prediction settles 32 pixels at a time with word operations. What it leaves is visited
// pair by pair. Each row is held so that masks alone give both the index of PairPredictions and
// this context:
//
//   bit 11   10   9     8      7    6     5        4       3  2      1  0
//   odd y | y-1: x+1 x | odd x | x-1  x-2 | y-2: x | adaptive | row Y | row Y + 1
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "dsp/bilevel/bits.h"
#include "jbig/model/layer_state.h"
#include "jbig/model/prediction.h"

namespace stillcodec::jbig {

// The context of LNTP (Figure 8).
inline constexpr uint32_t kDifferentialTypicalContext = 0xFF0;

// 16 low-resolution columns of three rows, with one more on each side.
struct LowWindow {
  // `x` is the first high-resolution column.
  LowWindow(const Neighbors& rows, int32_t x)
      : above(static_cast<uint32_t>(bilevel::load_pixels(rows.low[0], x / 2 - 1))),
        middle(static_cast<uint32_t>(bilevel::load_pixels(rows.low[1], x / 2 - 1))),
        below(static_cast<uint32_t>(bilevel::load_pixels(rows.low[2], x / 2 - 1))) {}

  // The columns whose pixel and its eight neighbours are all 0, and all 1.
  [[nodiscard]] uint32_t white() const { return of_three(~(above | middle | below)); }
  [[nodiscard]] uint32_t black() const { return of_three(above & middle & below); }

  uint32_t above;
  uint32_t middle;
  uint32_t below;

 private:
  static uint32_t of_three(uint32_t bits) { return bits & bits >> 1 & bits >> 2 & 0xFFFF; }
};

// Each of 16 bits twice.
constexpr uint32_t doubled(uint32_t bits) {
  bits = (bits | bits << 8) & 0x00FF00FF;
  bits = (bits | bits << 4) & 0x0F0F0F0F;
  bits = (bits | bits << 2) & 0x33333333;
  return ((bits | bits << 1) & 0x55555555) * 3;
}

// The columns and the Coder are as for code_lowest_row(). This one also has
//   code_at(context, prediction, x, known)    codes a pixel unless it is predicted; returns it
template <typename Coder>
[[gnu::always_inline]] inline void code_differential_row(const Neighbors& rows, int32_t begin,
                                                         int32_t end, Coder& coder) {
  using bilevel::load_pixels;
  const uint64_t echo = Coder::kDecodes ? rows.adaptive_echo() << 4 : 0;
  const uint8_t* const predictions = rows.predictions;
  QmContext* const contexts = rows.contexts + (rows.odd_row ? 0x800 : 0);

  for (int32_t x = begin; x < end; x += 32) {
    const LowWindow low(rows, x);
    const uint32_t count = std::min(32, end - x);
    uint32_t pairs = 0xFFFF >> (32 - count) / 2;
    uint32_t black = 0;
    if (rows.typical) {
      pairs &= ~low.white();
      if (pairs == 0) continue;
      pairs &= ~low.black();
      black = doubled(low.black());
    }

    const uint64_t two_above = load_pixels(rows.two_above, x - 5);
    const uint64_t above = load_pixels(rows.above, x - 9);
    uint64_t adaptive = load_pixels(rows.adaptive, x - 4 - rows.adaptive_x) | black * echo;
    uint64_t row = load_pixels(rows.row, x - 8) | uint64_t{black} << 8;
    for (; pairs != 0; pairs &= pairs - 1) {
      const uint32_t pair = std::countr_zero(pairs);
      const uint32_t at = 2 * pair;
      const uint32_t middle = low.middle << 2 >> pair;
      const uint32_t below = low.below >> pair;
      const auto far = static_cast<uint32_t>(two_above >> at);
      const auto near = static_cast<uint32_t>(above >> at);
      const auto moved = static_cast<uint32_t>(adaptive >> at);
      const auto recent = static_cast<uint32_t>(row >> at);
      const uint32_t predicted = predictions[(low.above >> pair & 3) | (middle & 0xC) |
                                             (far & 0x70) | (recent & 0x80) | (near & 0x700)];

      const uint32_t left_index = (below & 3) | (middle & 0xC) | (moved & 0x10) | (far & 0x20) |
                                  (near & 0x600) | (recent & 0xC0);
      uint32_t pixels = coder.code_at(contexts[left_index], predicted, x + at, recent >> 8);
      if (at + 1 < count) {
        const uint32_t right_index = ((below & 6) | (middle & 0x18) | (moved & 0x20) |
                                      (far & 0x40) | (near & 0xC00) | (recent & 0x80)) >>
                                         1 |
                                     0x100 | pixels << 7;
        pixels |= coder.code_at(contexts[right_index], predicted >> (2 + 2 * pixels), x + at + 1,
                                recent >> 9)
                  << 1;
      }
      if constexpr (Coder::kDecodes) {
        row |= uint64_t{pixels} << 8 << at;
        adaptive |= (pixels << at) * echo;
      }
    }
    coder.finish_word(x, static_cast<uint32_t>(row >> 8));
  }
}

}  // namespace stillcodec::jbig
