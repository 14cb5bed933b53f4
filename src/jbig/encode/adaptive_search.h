// Chooses the place of the adaptive pixel by T.82 Annex C, from the first rows of a stripe.
// The candidates are all the places that the header allows, those in earlier rows too.
#pragma once

#include <cstdint>

#include "base/memory.h"
#include "dsp/bilevel/bit_rows.h"
#include "jbig/model/layer_state.h"

namespace stillcodec::jbig {

class AdaptiveSearch {
 public:
  Status start(const Header& header, uint32_t layer, MemoryBudget& memory);

  void begin_stripe();
  [[nodiscard]] bool is_counting() const { return counting_; }
  [[nodiscard]] bool has_enough() const { return all_ > 2048; }

  // Figure C.1. `coded` marks the pixels of row `y` that went to the arithmetic coder.
  void count_row(const bilevel::BitRows& rows, uint32_t y, uint32_t top, const uint8_t* coded);
  // Figure C.2. Ends the counting for this stripe.
  Offset decide(Offset present);

 private:
  struct Candidate {
    Offset offset;
    int32_t matches;
  };

  Buffer<Candidate> candidates_;  // The default place comes first.
  int32_t all_ = 0;
  int32_t left_ = 0;
  int32_t right_ = 0;
  bool counting_ = false;
};

}  // namespace stillcodec::jbig
