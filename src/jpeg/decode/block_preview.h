// Guesses the missing coefficients of an unfinished progressive frame, so that a preview is smooth.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "base/geometry.h"
#include "dsp/block.h"
#include "jpeg/decode/block_plane.h"

namespace stillcodec::jpeg {

// For one row of a plane.
class BlockPreview {
 public:
  // `low_bit` is the lowest bit known of the first AC coefficient, or Progression::kUncoded.
  // Below bit 2, what is missing is too little to show as steps.
  static constexpr bool helps(int32_t low_bit) { return low_bit < 0 || low_bit >= 2; }

  // `blocks` counts those that have samples.
  BlockPreview(const BlockPlane& plane, Size blocks, uint32_t row, int32_t low_bit);

  static constexpr size_t kMaxBatch = 32;

  // For each block from `first` on whose AC coefficients are all zero so far: its dequantized
  // coefficients, with the slopes that its neighbours suggest. The others are left alone.
  void guess(uint32_t first, std::span<dsp::Block> batch) const;

 private:
  std::array<const dsp::Block*, 3> rows_;
  const uint64_t* nonzero_;
  uint32_t last_column_;
  uint16_t dc_step_;
  bool keeps_dc_;
  // The most that each of the first 4 x 4 coefficients can be, in the order of a Block.
  dsp::Block limits_{};
};

}  // namespace stillcodec::jpeg
