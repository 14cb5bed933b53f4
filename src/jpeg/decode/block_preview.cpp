// T.81 K.8 fits a quadratic to the means of 3 x 3 blocks, which still leaves steps between blocks.
// This takes the DCT of their bilinear interpolation instead, which is continuous.
#include "jpeg/decode/block_preview.h"

#include <algorithm>
#include <array>

namespace stillcodec::jpeg {
namespace {

// The first four DCT coefficients of the two lines through three DC values. The others are
// below 0.005 of the differences.
std::array<float, 4> spectrum(float before, float here, float after) {
  const float slope = before - after;
  const float bend = before - 2 * here + after;
  return {here + 0.125F * bend, 0.1424F * slope, 0.0697F * bend, 0.0149F * slope};
}

}  // namespace

dsp::Block preview_block(const BlockPlane& plane, Size blocks, uint32_t x, uint32_t y,
                         int32_t low_bit) {
  const QuantizationTable& steps = *plane.quantization;
  const auto along_row = [&](uint32_t row_index) {
    const dsp::Block* row = plane.blocks.row(row_index);
    return spectrum(row[x - std::min(x, 1U)].at[0], row[x].at[0],
                    row[std::min(x + 1, blocks.width - 1)].at[0]);
  };
  const auto above = along_row(y - std::min(y, 1U));
  const auto middle = along_row(y);
  const auto below = along_row(std::min(y + 1, blocks.height - 1));

  dsp::Block block{};
  for (size_t u = 0; u < 4; ++u) {
    const auto column = spectrum(above[u], middle[u], below[u]);
    for (size_t v = 0; v < 4; ++v) {
      // A coefficient that was coded as zero is smaller than the lowest bit known of it.
      const int32_t bound = low_bit < 0 ? INT16_MAX : ((1 << low_bit) - 1) * steps[8 * v + u];
      const auto limit = static_cast<float>(std::min(bound, INT16_MAX));
      block.at[dsp::kBlockIndex[8 * v + u]] =
          static_cast<int16_t>(std::clamp(column[v] * static_cast<float>(steps[0]), -limit, limit));
    }
  }
  if (low_bit >= 0) block.at[0] = static_cast<int16_t>(plane.blocks.row(y)[x].at[0] * steps[0]);
  return block;
}

}  // namespace stillcodec::jpeg
