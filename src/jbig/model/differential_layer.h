// Walks a row of a differential layer with its typical prediction (T.82 6.4), deterministic
// prediction (6.6) and template (6.7.2), for encoder and decoder alike.
//
// Typical prediction settles 32 pixels at a time with word operations. What it leaves is visited
// pair by pair. Each row is held so that masks alone give both the index of PairPredictions and
// this context:
//
//   bits 0-1: row Y + 1   2-3: row Y   4: odd x   5: row y - 2   6-7: row y   8: adaptive
//   9-10: row y - 1   11: odd y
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

// The 16 low-resolution columns under 32 pixels, with one more on each side, in three rows.
class LowWindow {
 public:
  LowWindow(const Neighbors& rows, int32_t x)
      : above_(load(rows.low[0], x)), middle_(load(rows.low[1], x)), below_(load(rows.low[2], x)) {}

  [[nodiscard]] bool is_blank() const { return ((above_ | middle_ | below_) & kColumns) == 0; }
  // The columns whose pixel and its eight neighbours are all 0, and all 1.
  [[nodiscard]] uint32_t white() const { return of_three(~(above_ | middle_ | below_)); }
  [[nodiscard]] uint32_t black() const { return of_three(above_ & middle_ & below_); }

  // Rows Y + 1, Y and Y - 1 from bits 0, 20 and 40, so that one shift moves them all.
  [[nodiscard]] uint64_t packed() const {
    return (below_ & kColumns) >> 7 | uint64_t{middle_ & kColumns} << 13 |
           uint64_t{above_ & kColumns} << 33;
  }

 private:
  // The load starts at a whole byte, eight columns early.
  static constexpr uint32_t kColumns = 0x3FFFF << 7;

  static uint32_t load(const uint8_t* row, int32_t x) {
    return static_cast<uint32_t>(bilevel::load_pixels(row + (x >> 4), -8));
  }
  static uint32_t of_three(uint32_t bits) { return (bits & bits >> 1 & bits >> 2) >> 7 & 0xFFFF; }

  uint32_t above_;
  uint32_t middle_;
  uint32_t below_;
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
//   white_pairs(left, right, predictions)     decodes 16 white pairs or none; returns which
// kUsual is for the adaptive pixel in its default place.
template <bool kUsual, typename Coder>
[[gnu::always_inline]] inline uint32_t code_differential_row(const Neighbors rows, uint32_t begin,
                                                             Coder& coder) {
  using bilevel::load_pixels;
  const uint64_t echo = Coder::kDecodes && !kUsual ? rows.adaptive_echo() << 8 : 0;
  QmContext* const contexts = rows.contexts + (rows.odd_row ? 0x800 : 0);
  const auto width = static_cast<int32_t>(rows.width);
  auto x = static_cast<int32_t>(begin & ~31U);
  for (; x < width; x += 32) {
    const LowWindow low(rows, x);
    if (rows.typical && low.is_blank()) continue;
    if (!coder.can_go_on()) break;
    const uint32_t count = std::min(32, width - x);
    const uint32_t settled = rows.typical ? low.white() | low.black() : 0;
    const uint32_t black = rows.typical && low.black() != 0 ? doubled(low.black()) : 0;

    const uint64_t lows = low.packed();
    const uint64_t two_above = load_pixels(rows.two_above, x - 5);
    const uint64_t above = load_pixels(rows.above, x - 9);
    uint64_t adaptive = load_pixels(rows.adaptive, x - 8 - rows.adaptive_x) | black * echo;
    uint64_t row = load_pixels(rows.row, x - 8) | uint64_t{black} << 8;
    if constexpr (Coder::kDecodes) {
      // Where typical prediction does not apply, white paper alternates between two contexts.
      constexpr uint64_t kReach = (uint64_t{1} << 42) - 1;
      if (!rows.typical && low.is_blank() && ((two_above | above | adaptive | row) & kReach) == 0 &&
          count == 32 && coder.white_pairs(contexts[0], contexts[0x10], rows.predictions[0])) {
        continue;
      }
    }
    for (uint32_t pairs = 0xFFFF >> (32 - count) / 2 & ~settled; pairs != 0; pairs &= pairs - 1) {
      const uint32_t pair = std::countr_zero(pairs);
      const uint32_t at = 2 * pair;
      const uint64_t under = lows >> pair;
      const auto below = static_cast<uint32_t>(under);
      const auto middle = static_cast<uint32_t>(under >> 18);
      const auto far = static_cast<uint32_t>(two_above >> at);
      const auto near = static_cast<uint32_t>(above >> at);
      const auto recent = static_cast<uint32_t>(row >> at);
      const uint32_t moved = kUsual ? near : static_cast<uint32_t>(adaptive >> at);
      const uint32_t predicted = rows.predictions[(under >> 40 & 3) | (middle & 0xC) |
                                                  (far & 0x70) | (near & 0x700) | (recent & 0x80)];

      const uint32_t left = (below & 3) | (middle & 0xC) | (far & 0x20) | (moved & 0x100) |
                            (near & 0x600) | (recent & 0xC0);
      uint32_t pixels = coder.code_at(contexts[left], predicted, x + at, recent >> 8);
      if (at + 1 < count) {
        const uint32_t right = (below & 6) | (middle & 0x18) | (far & 0x40) | (moved & 0x200) |
                               (near & 0xC00) | (recent & 0x80);
        pixels |= coder.code_at(contexts[right >> 1 | 0x10 | pixels << 7],
                                predicted >> (2 + 2 * pixels), x + at + 1, recent >> 9)
                  << 1;
      }
      if constexpr (Coder::kDecodes) {
        row |= uint64_t{pixels} << (at + 8);
        adaptive |= (pixels << at) * echo;
      }
    }
    coder.finish_word(x, static_cast<uint32_t>(row >> 8));
  }
  return x;
}

}  // namespace stillcodec::jbig
