#include "dsp/resample.h"

#include <cstring>

#include "base/simd.h"

namespace stillcodec::dsp {
namespace {

template <typename Sample>
void add_weighted(const Sample* row, float weight, std::span<float> sums) {
  for (size_t i = 0; i < sums.size(); ++i) sums[i] += weight * static_cast<float>(row[i]);
}

// Adding 2^23 rounds a value and leaves it in the low bits of the float.
void resample_rgba(const float* sums, std::span<const Taps> columns, uint8_t* out) {
  const v128_t low_bytes = wasm_i32x4_splat(0x0C080400);
  const v128_t rounder = wasm_f32x4_splat(0x1p23F);
  for (const Taps& taps : columns) {
    v128_t sum = wasm_f32x4_splat(0);
    for (uint32_t tap = 0; tap < taps.count; ++tap) {
      const v128_t pixel = wasm_v128_load(sums + size_t{4} * (taps.first + tap));
      sum = wasm_f32x4_add(sum, wasm_f32x4_mul(pixel, wasm_f32x4_splat(taps.weight(tap))));
    }
    wasm_v128_store32_lane(out, wasm_i8x16_swizzle(wasm_f32x4_add(sum, rounder), low_bytes), 0);
    out += 4;
  }
}

}  // namespace

void add_weighted_row(const uint8_t* row, uint32_t bit_depth, float weight, std::span<float> sums) {
  bit_depth > 8 ? add_weighted(reinterpret_cast<const uint16_t*>(row), weight, sums)
                : add_weighted(row, weight, sums);
}

void resample_row(const float* sums, uint32_t channels, std::span<const Taps> columns,
                  uint32_t bit_depth, uint8_t* out) {
  if (channels == 4 && bit_depth == 8) {
    resample_rgba(sums, columns, out);
    return;
  }
  const int32_t highest = (1 << bit_depth) - 1;
  for (const Taps& taps : columns) {
    for (size_t channel = 0; channel < channels; ++channel) {
      const float* in = sums + size_t{channels} * taps.first + channel;
      float sum = 0.5F;
      for (uint32_t tap = 0; tap < taps.count; ++tap, in += channels) sum += taps.weight(tap) * *in;
      const auto value = static_cast<uint16_t>(std::min(static_cast<int32_t>(sum), highest));
      if (bit_depth > 8) {
        std::memcpy(out, &value, 2);
        out += 2;
      } else {
        *out++ = static_cast<uint8_t>(value);
      }
    }
  }
}

}  // namespace stillcodec::dsp
