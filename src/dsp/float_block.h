// The forward DCT of one block in vectors of floats: the even columns, then the odd ones, which
// need no shuffle to part them. Then four rows at a time.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "base/simd.h"
#include "dsp/forward_dct_flow.h"

namespace stillcodec::dsp {

using Floats = float __attribute__((vector_size(16)));
using HalfBlock = std::array<Floats, 8>;

inline v128_t bits_of(Floats floats) { return reinterpret_cast<v128_t>(floats); }
inline Floats floats_of(v128_t bits) { return reinterpret_cast<Floats>(bits); }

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

// Vector u of `top` has the vertical frequencies 0 to 3 of horizontal frequency u.
struct FloatBlock {
  HalfBlock top;
  HalfBlock bottom;
};

[[gnu::always_inline]] inline FloatBlock transform_block(const uint16_t* samples, size_t stride,
                                                         float dc_offset) {
  const HalfBlock even = transform_columns<false>(samples, stride);
  const HalfBlock odd = transform_columns<true>(samples, stride);
  FloatBlock block{transform_rows(even.data(), odd.data()),
                   transform_rows(even.data() + 4, odd.data() + 4)};
  block.top[0] -= Floats{dc_offset, 0, 0, 0};
  return block;
}

// Adding 1.5 * 2^23 leaves the nearest integer in the low bits. The conversion instruction would
// cost seven more for its saturation.
[[gnu::always_inline]] inline v128_t nearest_integers(Floats values) {
  const v128_t rounder = wasm_f32x4_splat(0x1.8p23F);
  return wasm_i32x4_sub(wasm_f32x4_add(bits_of(values), rounder), rounder);
}

[[gnu::always_inline]] inline Floats load_floats(const float* values) {
  return floats_of(wasm_v128_load(values));
}

}  // namespace stillcodec::dsp
