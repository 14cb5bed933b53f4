// Deterministic prediction (T.82 6.6): the pixels that the resolution reduction gives away.
#pragma once

#include <array>
#include <cstdint>

#include "dsp/bilevel/reduction.h"
#include "jbig/syntax/header.h"

namespace stillcodec::jbig {

// The DPVALUE of a pixel that must be coded. Its upper bit alone says so.
inline constexpr uint32_t kUnpredicted = 2;

// Everything that follows from a reduction. For the default one, this is Tables 19 to 22.
PredictionTable derive_prediction_table(const bilevel::ReductionTable& reduction);

// The predictions for both pixels of a row under one low-resolution pixel, in a single look-up.
// An entry has three DPVALUEs of two bits each, from bit 0: for the left pixel, for the right one
// after a 0, and for the right one after a 1. Its index is made of
//   bits 0 to 3    the low-resolution pixels 0 to 3 of Figure 13,
//   bits 4 to 6    columns 2X - 1 to 2X + 1 of row y - 2, which even rows ignore,
//   bit 7          column 2X - 1 of row y,
//   bits 8 to 10   columns 2X - 1 to 2X + 1 of row y - 1.
class PairPredictions {
 public:
  // Null predicts nothing.
  void load(const PredictionTable* table);
  [[nodiscard]] const uint8_t* for_row(uint32_t y) const { return entries_[y % 2].data(); }

 private:
  std::array<std::array<uint8_t, 2048>, 2> entries_;
};

}  // namespace stillcodec::jbig
