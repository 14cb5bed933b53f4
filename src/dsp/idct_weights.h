// The constants that the IDCT kernels and their references share.
#pragma once

#include <array>
#include <cstdint>

namespace stillcodec::dsp {

// The weight of input k in output i of a pass that has `size` outputs: the mean of those of the
// outputs it stands for. Near-equal values differ, as they are the products that libjpeg's
// factored transform multiplies out to.
constexpr int16_t idct_weight(uint32_t i, uint32_t k, uint32_t size = 8) {
  constexpr std::array<std::array<int32_t, 8>, 4> kFirstHalf{{
      {8192, 11363, 10703, 9633, 8192, 6437, 4433, 2260},
      {8192, 9633, 4433, -2259, -8192, -11362, -10704, -6436},
      {8192, 6437, -4433, -11362, -8192, 2261, 10704, 9633},
      {8192, 2260, -10703, -6436, 8192, 9633, -4433, -11363},
  }};
  const uint32_t count = 8 / size;
  int32_t sum = 0;
  for (uint32_t full = i * count; full < (i + 1) * count; ++full) {
    sum += full < 4 ? kFirstHalf[full][k] : kFirstHalf[7 - full][k] * (k % 2 != 0 ? -1 : 1);
  }
  return static_cast<int16_t>(sum / static_cast<int32_t>(count));
}

// The two passes drop 29 bits between them. Deeper samples keep one fraction bit less.
constexpr uint32_t idct_first_shift(uint32_t precision) { return precision == 8 ? 11 : 12; }
constexpr uint32_t idct_second_shift(uint32_t precision) {
  return 29 - idct_first_shift(precision);
}

// idct_8x8 adds this to column 0 between its passes. That column's weight is 2^13 in every output,
// so one addition gives a whole row its level shift and its rounding.
inline constexpr int32_t kIdctRowBias = ((128 << 18) + (1 << 17)) >> 13;

}  // namespace stillcodec::dsp
