// Guesses the missing coefficients of an unfinished progressive frame, so that a preview is smooth.
#pragma once

#include <cstdint>

#include "base/geometry.h"
#include "dsp/block.h"
#include "jpeg/decode/block_plane.h"

namespace stillcodec::jpeg {

// The dequantized block at (x, y), whose AC coefficients are all zero so far, with the slopes that
// its neighbours suggest. `blocks` counts those that have samples. `low_bit` is the lowest bit
// known of the first AC coefficient, or Progression::kUncoded.
dsp::Block preview_block(const BlockPlane& plane, Size blocks, uint32_t x, uint32_t y,
                         int32_t low_bit);

}  // namespace stillcodec::jpeg
