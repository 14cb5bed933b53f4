// What the encoder and the decoder both keep for one layer of one plane, from stripe to stripe.
#pragma once

#include <array>
#include <cstdint>

#include "base/memory.h"
#include "dsp/bilevel/bit_rows.h"
#include "entropy/qm_table.h"
#include "jbig/syntax/header.h"
#include "jbig/syntax/segment.h"

namespace stillcodec::jbig {

// Where the adaptive pixel is until it is moved (T.82 Figures 14 to 16).
constexpr Offset default_offset(bool is_lowest) { return is_lowest ? Offset{-2, 1} : Offset{1, 1}; }

// The rows that the templates and predictions of one row look at.
struct Neighbors {
  uint32_t width = 0;
  const uint8_t* row = nullptr;
  const uint8_t* above = nullptr;
  const uint8_t* two_above = nullptr;
  // The adaptive pixel of column x is column x - adaptive_x of this row.
  const uint8_t* adaptive = nullptr;
  int32_t adaptive_x = 0;
  QmContext* contexts = nullptr;
  // The adaptive pixel has not moved, and the template is not that of two lines.
  bool is_usual = false;
  bool two_lines = false;  // Lowest layer only.

  // Differential layers only.
  std::array<const uint8_t*, 3> low{};   // Rows Y - 1, Y and Y + 1.
  const uint8_t* predictions = nullptr;  // From PairPredictions.
  bool odd_row = false;
  bool typical = false;  // LNTP is 0.

  // A decoder does not find the adaptive pixel in memory if it lies among the 32 being decoded.
  // A pixel times this is in the place where it comes back as the adaptive one.
  [[nodiscard]] uint64_t adaptive_echo() const {
    return adaptive == row && adaptive_x < 32 ? uint64_t{1} << adaptive_x : 0;
  }
};

struct LayerState {
  // Starts as at the top of the image, from row `y` on: at first, and after SDRST (T.82 6.2.5).
  Status reset(MemoryBudget& memory, uint32_t layer, uint32_t y);

  // `low` is the layer below, if there is one, and the stripe ends before row `bottom`.
  Neighbors neighbors(const Header& header, const bilevel::BitRows& rows, uint32_t y,
                      const bilevel::BitRows* low, uint32_t bottom);

  Buffer<QmContext> contexts;
  uint32_t top = 0;  // The rows above this one count as 0.
  Offset adaptive;
  bool typical = false;  // Whether LNTP was last 0.
};

}  // namespace stillcodec::jbig
