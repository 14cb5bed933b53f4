#include <cmath>

#include "dsp/forward_dct.h"
#include "dsp/forward_dct_flow.h"

namespace stillcodec::dsp {

ForwardQuantizer ForwardQuantizer::of(std::span<const uint16_t, 64> steps, uint32_t level_shift,
                                      double ac_scale) {
  ForwardQuantizer quantizer{{}, static_cast<float>(64 * level_shift)};
  for (size_t i = 0; i < 64; ++i) {
    const double gain = 8 * kForwardDctGains[i / 8] * kForwardDctGains[i % 8];
    const double step = steps[i] * (i == 0 ? 1 : ac_scale);
    quantizer.multipliers[transposed_index(i)] = static_cast<float>(1 / (gain * step));
  }
  return quantizer;
}

void forward_dct_scalar(const uint16_t* samples, size_t stride, size_t count,
                        const ForwardQuantizer& quantizer, int16_t* coefficients) {
  for (; count != 0; --count, samples += 8, coefficients += 64) {
    std::array<std::array<float, 8>, 8> columns{};
    for (size_t x = 0; x < 8; ++x) {
      for (size_t y = 0; y < 8; ++y) columns[x][y] = static_cast<int16_t>(samples[y * stride + x]);
      forward_dct_8(columns[x]);
    }
    for (size_t v = 0; v < 8; ++v) {
      std::array<float, 8> row{};
      for (size_t x = 0; x < 8; ++x) row[x] = columns[x][v];
      forward_dct_8(row);
      if (v == 0) row[0] -= quantizer.dc_offset;
      for (size_t u = 0; u < 8; ++u) {
        const float scaled = row[u] * quantizer.multipliers[u * 8 + v];
        coefficients[u * 8 + v] = static_cast<int16_t>(std::nearbyint(scaled));
      }
    }
  }
}

}  // namespace stillcodec::dsp
