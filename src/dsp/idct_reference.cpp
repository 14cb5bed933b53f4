// The IDCT as two matrix products.
#include <algorithm>

#include "dsp/idct.h"
#include "dsp/idct_weights.h"

namespace stillcodec::dsp::reference {
namespace {

using Matrix = std::array<std::array<int32_t, 8>, 8>;

// Wraps to 32 bits first, as a vector lane does.
int32_t shift_down(int64_t sum, uint32_t shift) { return static_cast<int32_t>(sum) >> shift; }

int64_t column_sum(const Block& block, const Block& steps, uint32_t y, uint32_t column,
                   uint32_t size) {
  int64_t sum = 0;
  for (uint32_t k = 0; k < 8; ++k) {
    const size_t index = kBlockIndex[k * 8 + column];
    sum +=
        int64_t{idct_weight(y, k, size)} * static_cast<int16_t>(block.at[index] * steps.at[index]);
  }
  return sum;
}

int64_t row_sum(const Matrix& work, uint32_t y, uint32_t x, uint32_t size) {
  int64_t sum = 0;
  for (uint32_t k = 0; k < 8; ++k) sum += int64_t{idct_weight(x, k, size)} * work[y][k];
  return sum;
}

}  // namespace

void idct_8x8(const Block& block, const Block& steps, uint8_t* out, size_t stride) {
  Matrix work{};
  for (uint32_t y = 0; y < 8; ++y) {
    for (uint32_t x = 0; x < 8; ++x) {
      const int32_t bias = (1 << 10) + (x == 0 ? kIdctRowBias << 11 : 0);
      const int32_t value = shift_down(column_sum(block, steps, y, x, 8) + bias, 11);
      work[y][x] = std::clamp(value, INT16_MIN, INT16_MAX);
    }
    for (uint32_t x = 0; x < 8; ++x) {
      const int32_t value = shift_down(row_sum(work, y, x, 8), 18);
      out[y * stride + x] = static_cast<uint8_t>(std::clamp(value, 0, 255));
    }
  }
}

void idct(const Block& block, const Block& steps, IdctShape shape, int16_t* out, size_t stride) {
  const uint32_t first = idct_first_shift(shape.precision);
  const uint32_t second = idct_second_shift(shape.precision);
  const int32_t level = 1 << (shape.precision - 1);
  Matrix work{};
  for (uint32_t y = 0; y < shape.size; ++y) {
    for (uint32_t x = 0; x < 8; ++x) {
      work[y][x] =
          shift_down(column_sum(block, steps, y, x, shape.size) + (1 << (first - 1)), first);
    }
    for (uint32_t x = 0; x < shape.size; ++x) {
      const int32_t value =
          shift_down(row_sum(work, y, x, shape.size) + (1 << (second - 1)), second);
      out[y * stride + x] = static_cast<int16_t>(
          shape.differential ? value : std::clamp(value + level, 0, 2 * level - 1));
    }
  }
}

}  // namespace stillcodec::dsp::reference
