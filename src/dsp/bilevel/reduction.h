// JBIG's resolution reduction (T.82 6.3), which halves a bit plane and keeps its thin lines.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "base/memory.h"
#include "dsp/bilevel/bit_rows.h"

namespace stillcodec::bilevel {

// A width or height after `times` reductions.
constexpr uint32_t reduced(uint32_t length, uint32_t times) {
  return length == 0 ? 0 : times < 32 ? ((length - 1) >> times) + 1 : 1;
}

// The other way, but no further than `limit`.
constexpr uint32_t enlarged(uint32_t length, uint32_t times, uint32_t limit) {
  return static_cast<uint32_t>(std::min<uint64_t>(uint64_t{length} << std::min(times, 32U), limit));
}

// The colour of a low-resolution pixel (X, Y). The index has the high-resolution pixels of columns
// 2X - 1 to 2X + 1 in rows 2Y - 1 to 2Y + 1, in raster order from bit 0. In an entry, the bit is
// numbered likewise by the low-resolution (X - 1, Y - 1), (X, Y - 1) and (X - 1, Y).
using ReductionTable = std::array<uint8_t, 512>;

// `colour(index)` gives the 4096 entries of a table that is laid out as T.82 Table 17 is.
constexpr ReductionTable make_reduction_table(auto colour) {
  ReductionTable table{};
  for (uint32_t index = 0; index < 4096; ++index) {
    uint32_t mirrored = 0;
    for (int bit = 0; bit < 12; ++bit) mirrored |= (index >> bit & 1) << (11 - bit);
    table[mirrored >> 3] |= (colour(index) ? 1U : 0U) << (mirrored & 7);
  }
  return table;
}

extern const ReductionTable kDefaultReduction;

struct Reduction {
  const ReductionTable* table = &kDefaultReduction;
  // Unless 0, starts afresh after this many low-resolution rows, as SDRST demands (T.82 6.2.5).
  uint32_t reset_interval = 0;

  // Adds to `low` the rows that `high` now gives. An odd last row counts once `high` is complete.
  Status extend(const BitRows& high, bool complete, BitRows& low, MemoryBudget& memory) const;
};

}  // namespace stillcodec::bilevel
