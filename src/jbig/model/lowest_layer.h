// Walks a row of the lowest layer with its template (T.82 6.7.1), for encoder and decoder alike.
//
// The rows of the template slide through registers, each placed so that a mask leaves its pixels
// in their bits of the context, with the leftmost lowest:
//
//   three lines   bits 0-1: row y   2-4: row y - 2   5-8: row y - 1   9: adaptive
//   two lines     bits 0-3: row y                    4-8: row y - 1   9: adaptive
//
// Most of a page is one colour all round. There the context stays the same, and the coder takes
// 32 pixels of either colour, or a shorter run of white, at once.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "dsp/bilevel/bits.h"
#include "jbig/model/layer_state.h"

namespace stillcodec::jbig {

// The context of SLNTP (Figures 11 and 12).
constexpr uint32_t lowest_typical_context(bool two_lines) { return two_lines ? 0x26A : 0x272; }

// The template at the start of 32 columns. kUsual is for three lines with the adaptive pixel in
// its default place, which makes it just one more pixel of row y - 1.
template <bool kUsual>
class LowestTemplate {
 public:
  LowestTemplate(const Neighbors& rows, int32_t x, uint32_t recent, uint64_t echo)
      : two_lines_(!kUsual && rows.two_lines),
        far_(two_lines_ ? bilevel::load_pixels(rows.above, x - 3)
                        : bilevel::load_pixels(rows.two_above, x - 3)),
        near_(bilevel::load_pixels(rows.above, x - 7)),
        adaptive_(kUsual ? 0 : bilevel::load_pixels(rows.adaptive, x - 9 - rows.adaptive_x)),
        echo_(kUsual ? 0 : echo << 9),
        recent_(recent) {}

  [[nodiscard]] uint32_t context() const {
    if (kUsual) return (near_ & 0x3E0) | (far_ & 0x1C) | recent_ >> 30;
    const uint32_t fixed = two_lines_ ? (near_ & 0x1F0) | recent_ >> 28
                                      : (near_ & 0x1E0) | (far_ & 0x1C) | recent_ >> 30;
    return fixed | (adaptive_ & 0x200);
  }

  // Whether the next `count` pixels have only `fill` around them, if they are that colour too.
  [[nodiscard]] bool is_uniform(uint64_t fill, uint32_t count) const {
    const uint64_t reach = (uint64_t{1} << count) - 1;
    uint64_t others = ((near_ ^ fill) & (reach << 9 | 0x1F0)) |
                      ((far_ ^ fill) & (reach << 4 | 0xC)) |
                      (recent_ ^ static_cast<uint32_t>(fill)) >> (two_lines_ ? 28 : 30);
    if (!kUsual) others |= ((adaptive_ | (fill & (0 - echo_))) ^ fill) & reach << 9;
    return others == 0;
  }

  // How many pixels in a row can have context 0, if the next has. At most `limit`.
  [[nodiscard]] uint32_t white_reach(uint32_t limit) const {
    return std::countr_zero(near_ >> (kUsual ? 9 : 8) | far_ >> 4 | adaptive_ >> 9 |
                            uint64_t{1} << limit);
  }

  void skip_white(uint32_t count) {
    far_ >>= count;
    near_ >>= count;
    adaptive_ >>= count;
    recent_ = static_cast<uint32_t>(uint64_t{recent_} >> count);
  }

  void advance(uint32_t pixel) {
    far_ >>= 1;
    near_ >>= 1;
    adaptive_ = (adaptive_ | (echo_ & (0 - uint64_t{pixel}))) >> 1;
    recent_ = recent_ >> 1 | pixel << 31;
  }

  // The last 32 pixels, with x - 1 in the top bit.
  [[nodiscard]] uint32_t recent() const { return recent_; }

 private:
  bool two_lines_;
  uint64_t far_;
  uint64_t near_;
  uint64_t adaptive_;
  uint64_t echo_;
  uint32_t recent_;
};

// Codes from column `begin`, a multiple of 32, and returns the column at which it stopped.
// A Coder has these members, in which `known` has the row from the target on if it is there:
//   kDecodes                      whether the row is being written rather than read
//   can_go_on()                   whether to code another 32 columns
//   code(context, known)          codes a pixel and returns it
//   run(context, limit, known)    codes up to `limit` pixels that are the MPS; returns how many
//   word(context, known)          codes 32 such pixels or none; returns whether it did
//   finish_word(x, pixels)        follows 32 columns
template <bool kUsual, typename Coder>
[[gnu::always_inline]] inline uint32_t code_lowest_row(const Neighbors rows, uint32_t begin,
                                                       Coder& coder) {
  // A shorter run saves less than the mispredicted branches around it cost.
  constexpr uint32_t kShortestRun = 6;
  const uint64_t echo = Coder::kDecodes ? rows.adaptive_echo() : 0;
  const auto width = static_cast<int32_t>(rows.width);
  auto x = static_cast<int32_t>(begin & ~31U);
  auto recent = static_cast<uint32_t>(bilevel::load_pixels(rows.row, x - 32));
  for (; x < width && coder.can_go_on(); x += 32) {
    LowestTemplate<kUsual> around(rows, x, recent, echo);
    uint64_t known = bilevel::load_pixels(rows.row, x);
    const uint32_t count = std::min(32, width - x);

    const uint32_t color = recent >> 31;
    const uint64_t fill = 0 - uint64_t{color};
    const QmContext plain = rows.contexts[fill & 0x3FF];
    if (around.is_uniform(fill, 32) && more_probable_symbol(plain) == color && count == 32 &&
        coder.word(plain, known)) {
      recent = static_cast<uint32_t>(fill);
      coder.finish_word(x, recent);
      continue;
    }

    for (uint32_t left = count; left != 0; --left, known >>= 1) {
      if (around.is_uniform(0, kShortestRun) && more_probable_symbol(rows.contexts[0]) == 0) {
        const uint32_t run = coder.run(rows.contexts[0], around.white_reach(left), known);
        around.skip_white(run);
        known >>= run;
        left -= run;
        if (left == 0) break;
      }
      around.advance(coder.code(rows.contexts[around.context()], known));
    }
    recent = around.recent();
    coder.finish_word(x, recent >> (32 - count));
  }
  return x;
}

}  // namespace stillcodec::jbig
