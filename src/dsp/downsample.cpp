#include "dsp/downsample.h"

#include "base/simd.h"

namespace stillcodec::dsp {

void halve_rows(const uint16_t* upper, const uint16_t* lower, size_t count, uint16_t* out) {
  const auto add_pairs = [](const uint16_t* samples) {
    const v128_t pairs = wasm_v128_load(samples);
    return wasm_i32x4_add(wasm_v128_and(pairs, wasm_i32x4_splat(0xFFFF)),
                          wasm_u32x4_shr(pairs, 16));
  };
  const auto average = [&](size_t x) {
    const v128_t sum = wasm_i32x4_add(add_pairs(upper + 2 * x), add_pairs(lower + 2 * x));
    return wasm_u32x4_shr(wasm_i32x4_add(sum, wasm_i32x4_make(1, 2, 1, 2)), 2);
  };
  for (size_t x = 0; x < count; x += 8) {
    wasm_v128_store(out + x, wasm_u16x8_narrow_i32x4(average(x), average(x + 4)));
  }
}

void halve_rows_scalar(const uint16_t* upper, const uint16_t* lower, size_t count, uint16_t* out) {
  for (size_t x = 0; x < count; ++x) {
    const uint32_t sum = upper[2 * x] + upper[2 * x + 1] + lower[2 * x] + lower[2 * x + 1];
    out[x] = static_cast<uint16_t>((sum + 1 + x % 2) / 4);
  }
}

// On a grid `to` times finer than the old samples, each new one covers whole cells.
void average_rows(const uint16_t* rows, size_t stride, SampleRatio across, SampleRatio down,
                  uint32_t row, size_t count, uint16_t* out) {
  const uint32_t cells = across.from * down.from;
  for (size_t x = 0; x < count; ++x) {
    uint32_t sum = (cells - 1 + x % 2) / 2;
    for (uint32_t j = 0; j < down.from; ++j) {
      const uint16_t* samples = rows + (row * down.from + j) / down.to * stride;
      for (uint32_t i = 0; i < across.from; ++i) sum += samples[(x * across.from + i) / across.to];
    }
    out[x] = static_cast<uint16_t>(sum / cells);
  }
}

}  // namespace stillcodec::dsp
