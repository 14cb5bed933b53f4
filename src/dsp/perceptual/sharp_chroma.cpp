#include "dsp/perceptual/sharp_chroma.h"

#include "base/simd.h"

namespace stillcodec::dsp {
namespace {

// Half of the filter, from its edge inwards, in 256ths.
constexpr int16_t kOuter = -22;
constexpr int16_t kMiddle = -14;
constexpr int16_t kInner = 128 - kOuter - kMiddle;

[[gnu::always_inline]] inline v128_t to_samples(v128_t left, v128_t right, v128_t white) {
  const auto rounded = [](v128_t sums) {
    return wasm_i32x4_shr(wasm_i32x4_add(sums, wasm_i32x4_splat(128)), 8);
  };
  return wasm_u16x8_min(wasm_u16x8_narrow_i32x4(rounded(left), rounded(right)), white);
}

// The decoder's weights: three parts and one.
[[gnu::always_inline]] inline v128_t blend(v128_t near, v128_t far) {
  return wasm_u16x8_avgr(near, wasm_u16x8_shr(wasm_i16x8_add(near, far), 1));
}

}  // namespace

void sharp_halve_across(const uint16_t* row, size_t count, uint16_t white, uint16_t* out) {
  const v128_t before = splat_constant<kOuter, kMiddle>();
  const v128_t inner = splat_constant<kInner>();
  const v128_t after = splat_constant<kMiddle, kOuter>();
  const v128_t top = wasm_i16x8_splat(static_cast<int16_t>(white));
  const auto filter = [&](const uint16_t* samples) {
    const v128_t sides = wasm_i32x4_add(wasm_i32x4_dot_i16x8(wasm_v128_load(samples - 2), before),
                                        wasm_i32x4_dot_i16x8(wasm_v128_load(samples + 2), after));
    return wasm_i32x4_add(sides, wasm_i32x4_dot_i16x8(wasm_v128_load(samples), inner));
  };
  for (size_t x = 0; x < count; x += 8) {
    wasm_v128_store(out + x, to_samples(filter(row + 2 * x), filter(row + 2 * x + 8), top));
  }
}

// The weights add up to 1, so the inner pair's mean only needs what the others differ from it by.
void sharp_halve_down(const SharpChromaRows& rows, size_t count, uint16_t white, uint16_t* out) {
  const v128_t outer_weight = splat_constant<kOuter * 128>();
  const v128_t middle_weight = splat_constant<kMiddle * 128>();
  const v128_t top = wasm_i16x8_splat(static_cast<int16_t>(white));
  const SharpChromaRows held = rows;
  for (size_t x = 0; x < count; x += 8) {
    const auto pair = [&](size_t i) {
      return wasm_i16x8_add(wasm_v128_load(held[i] + x), wasm_v128_load(held[5 - i] + x));
    };
    const v128_t inner = pair(2);
    const v128_t sharpening =
        wasm_i16x8_add(wasm_i16x8_q15mulr_sat(wasm_i16x8_sub(pair(0), inner), outer_weight),
                       wasm_i16x8_q15mulr_sat(wasm_i16x8_sub(pair(1), inner), middle_weight));
    const v128_t sum = wasm_i16x8_add(wasm_u16x8_shr(inner, 1), sharpening);
    wasm_v128_store(out + x, wasm_i16x8_max(wasm_i16x8_min(sum, top), wasm_i16x8_splat(0)));
  }
}

void interpolate_down(const uint16_t* near, const uint16_t* far, size_t count, uint16_t* out) {
  for (size_t x = 0; x < count; x += 8) {
    wasm_v128_store(out + x, blend(wasm_v128_load(near + x), wasm_v128_load(far + x)));
  }
}

void interpolate_across(const uint16_t* row, size_t count, uint16_t* out) {
  for (size_t x = 0; x < count; x += 8) {
    const v128_t near = wasm_v128_load(row + x);
    const v128_t even = blend(near, wasm_v128_load(row + x - 1));
    const v128_t odd = blend(near, wasm_v128_load(row + x + 1));
    wasm_v128_store(out + 2 * x, wasm_i16x8_shuffle(even, odd, 0, 8, 1, 9, 2, 10, 3, 11));
    wasm_v128_store(out + 2 * x + 8, wasm_i16x8_shuffle(even, odd, 4, 12, 5, 13, 6, 14, 7, 15));
  }
}

}  // namespace stillcodec::dsp
