// Walks a row of the lowest layer with its template (T.82 6.7.1), for encoder and decoder alike.
//
// The rows of the template slide through registers, each placed so that a mask leaves its pixels
// in their bits of the context:
//
//                 bit 9    8      7    6    5    4    3    2    1     0
//   three lines   x-1  x-2   | y-1: x+1 .. x-2   | y-2: x+1 .. x-1 | adaptive
//   two lines     x-1  x-2  x-3  x-4   | y-1: x+1 .. x-3           | adaptive
//
// Most of a page is one colour all round. There the context stays the same up to the next pixel
// of the other colour in any register, and the coder takes that whole run at once.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "dsp/bilevel/bits.h"
#include "jbig/model/layer_state.h"

namespace stillcodec::jbig {

// The context of SLNTP (Figures 11 and 12).
constexpr uint32_t lowest_typical_context(bool two_lines) { return two_lines ? 0x28D : 0x239; }

// Columns [begin, end), where `begin` is a multiple of 32, as is `end` unless it is the width.
// A Coder has these members, in which `known` has the row from the target on if it is there:
//   kDecodes                      whether the row is being written rather than read
//   code(context, known)          codes a pixel and returns it
//   run(context, limit, known)    codes up to `limit` pixels that are the MPS; returns how many
//   finish_word(x, pixels)        follows every 32 columns
template <typename Coder>
[[gnu::always_inline]] inline void code_lowest_row(const Neighbors& rows, int32_t begin,
                                                   int32_t end, Coder& coder) {
  using bilevel::load_pixels;
  const bool two_lines = rows.two_lines;
  const uint8_t* far_row = two_lines ? rows.above : rows.two_above;
  const uint32_t far_mask = two_lines ? 0 : 0x00E;
  const uint32_t near_mask = two_lines ? 0x03E : 0x0F0;
  const uint32_t recent_mask = two_lines ? 0x3C0 : 0x300;
  const int32_t near_lead = two_lines ? 5 : 7;  // The bit of column x + 1.
  const uint64_t echo = Coder::kDecodes ? rows.adaptive_echo() : 0;
  QmContext* const contexts = rows.contexts;

  auto recent = static_cast<uint32_t>(load_pixels(rows.row, begin - 32));  // x - 1 in the top bit.
  for (int32_t x = begin; x < end; x += 32) {
    uint64_t far = load_pixels(far_row, x - 2);
    uint64_t near = load_pixels(rows.above, x + 1 - near_lead);
    uint64_t adaptive = load_pixels(rows.adaptive, x - rows.adaptive_x);
    uint64_t known = load_pixels(rows.row, x);
    const uint32_t count = std::min(32, end - x);
    for (uint32_t left = count; left != 0;) {
      const uint32_t index =
          (far & far_mask) | (near & near_mask) | (adaptive & 1) | (recent >> 22 & recent_mask);
      QmContext& context = contexts[index];
      if (((index + 1) & 0x3FE) == 0 && more_probable_symbol(context) == (index & 1)) {
        const uint64_t fill = 0 - uint64_t{index & 1};
        const uint32_t limit = std::countr_zero((far ^ fill) >> 3 | (near ^ fill) >> near_lead |
                                                (adaptive ^ fill) | uint64_t{1} << left);
        const uint32_t run = coder.run(context, limit, known);
        adaptive = (adaptive | (fill & ((echo << run) - echo))) >> run;
        recent = static_cast<uint32_t>((fill << 32 | recent) >> run);
        far >>= run;
        near >>= run;
        known >>= run;
        left -= run;
        if (run == limit) continue;
      }
      const uint32_t pixel = coder.code(context, known);
      adaptive = (adaptive | (echo & (0 - uint64_t{pixel}))) >> 1;
      recent = recent >> 1 | pixel << 31;
      far >>= 1;
      near >>= 1;
      known >>= 1;
      --left;
    }
    coder.finish_word(x, recent >> (32 - count));
  }
}

}  // namespace stillcodec::jbig
