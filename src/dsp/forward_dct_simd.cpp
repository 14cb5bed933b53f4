// The even columns, then the odd ones, which need no shuffle to part them. Then four rows at a
// time.
#include "base/simd.h"
#include "dsp/forward_dct.h"
#include "dsp/forward_dct_flow.h"

namespace stillcodec::dsp {
namespace {

using Floats = float __attribute__((vector_size(16)));
using HalfBlock = std::array<Floats, 8>;

v128_t bits_of(Floats floats) { return reinterpret_cast<v128_t>(floats); }
Floats floats_of(v128_t bits) { return reinterpret_cast<Floats>(bits); }

// Not widening loads: clang 14 converts those to floats one lane at a time.
template <bool kOdd>
[[gnu::always_inline]] inline HalfBlock transform_columns(const uint16_t* samples, size_t stride) {
  HalfBlock rows;
#pragma GCC unroll 8
  for (size_t y = 0; y < 8; ++y) {
    const v128_t row = wasm_v128_load(samples + y * stride);
    const v128_t half =
        kOdd ? wasm_i32x4_shr(row, 16) : wasm_i32x4_dot_i16x8(row, wasm_i32x4_splat(1));
    rows[y] = floats_of(wasm_f32x4_convert_i32x4(half));
  }
  forward_dct_8(rows);
  return rows;
}

// Writes to every second vector of `out`.
[[gnu::always_inline]] inline void transpose_4x4(const Floats* in, Floats* out) {
  const v128_t top_left = wasm_i32x4_shuffle(bits_of(in[0]), bits_of(in[1]), 0, 4, 1, 5);
  const v128_t top_right = wasm_i32x4_shuffle(bits_of(in[0]), bits_of(in[1]), 2, 6, 3, 7);
  const v128_t bottom_left = wasm_i32x4_shuffle(bits_of(in[2]), bits_of(in[3]), 0, 4, 1, 5);
  const v128_t bottom_right = wasm_i32x4_shuffle(bits_of(in[2]), bits_of(in[3]), 2, 6, 3, 7);
  out[0] = floats_of(wasm_i64x2_shuffle(top_left, bottom_left, 0, 2));
  out[2] = floats_of(wasm_i64x2_shuffle(top_left, bottom_left, 1, 3));
  out[4] = floats_of(wasm_i64x2_shuffle(top_right, bottom_right, 0, 2));
  out[6] = floats_of(wasm_i64x2_shuffle(top_right, bottom_right, 1, 3));
}

[[gnu::always_inline]] inline HalfBlock transform_rows(const Floats* even, const Floats* odd) {
  HalfBlock columns;
  transpose_4x4(even, columns.data());
  transpose_4x4(odd, columns.data() + 1);
  forward_dct_8(columns);
  return columns;
}

// Adding 1.5 * 2^23 leaves the nearest integer in the low bits. The conversion instruction would
// cost seven more for its saturation.
[[gnu::always_inline]] inline v128_t quantize(Floats values, const float* multipliers) {
  const v128_t rounder = wasm_f32x4_splat(0x1.8p23F);
  const v128_t scaled = wasm_f32x4_mul(bits_of(values), wasm_v128_load(multipliers));
  return wasm_i32x4_sub(wasm_f32x4_add(scaled, rounder), rounder);
}

}  // namespace

void forward_dct(const uint16_t* samples, size_t stride, size_t count,
                 const ForwardQuantizer& quantizer, int16_t* coefficients) {
  const Floats dc_offset{quantizer.dc_offset, 0, 0, 0};
  for (; count != 0; --count, samples += 8, coefficients += 64) {
    const HalfBlock even = transform_columns<false>(samples, stride);
    const HalfBlock odd = transform_columns<true>(samples, stride);
    HalfBlock top = transform_rows(even.data(), odd.data());
    const HalfBlock bottom = transform_rows(even.data() + 4, odd.data() + 4);
    top[0] -= dc_offset;
#pragma GCC unroll 8
    for (size_t u = 0; u < 8; ++u) {
      const float* multipliers = &quantizer.multipliers[u * 8];
      wasm_v128_store(coefficients + u * 8,
                      wasm_i16x8_narrow_i32x4(quantize(top[u], multipliers),
                                              quantize(bottom[u], multipliers + 4)));
    }
  }
}

}  // namespace stillcodec::dsp
