// The two passes of the full-size IDCT with 16 bits between them, and without a transposition.
//
// The first pass works on four columns at once, with the same weights in every lane. The second
// works on one row at a time: it spreads each pair of inputs over all lanes, and every lane has
// the weights of another output. It spreads them as it loads them, which leaves the vector units
// free for the arithmetic.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "base/simd.h"
#include "dsp/block.h"
#include "dsp/idct_weights.h"

namespace stillcodec::dsp::idct_passes {

struct alignas(16) Lanes {
  std::array<int16_t, 8> values;

  [[nodiscard]] v128_t dot(v128_t pairs) const {
    return wasm_i32x4_dot_i16x8(pairs, load_constant(this));
  }
};

// The weights of inputs `a` and `b` in output i.
constexpr Lanes column_weights(uint32_t i, uint32_t a, uint32_t b) {
  Lanes lanes{};
  for (uint32_t n = 0; n < 8; ++n) lanes.values[n] = idct_weight(i, n % 2 == 0 ? a : b);
  return lanes;
}

// The weights of inputs `a` and `b` in outputs 0 to 3.
constexpr Lanes row_weights(uint32_t a, uint32_t b) {
  Lanes lanes{};
  for (uint32_t n = 0; n < 8; ++n) lanes.values[n] = idct_weight(n / 2, n % 2 == 0 ? a : b);
  return lanes;
}

inline constexpr std::array kColumn04{column_weights(0, 0, 4), column_weights(1, 0, 4)};
inline constexpr std::array kColumn26{column_weights(0, 2, 6), column_weights(1, 2, 6)};
inline constexpr std::array kColumn13{column_weights(0, 1, 3), column_weights(1, 1, 3),
                                      column_weights(2, 1, 3), column_weights(3, 1, 3)};
inline constexpr std::array kColumn57{column_weights(0, 5, 7), column_weights(1, 5, 7),
                                      column_weights(2, 5, 7), column_weights(3, 5, 7)};
inline constexpr std::array kRow{row_weights(0, 2), row_weights(1, 3), row_weights(4, 6),
                                 row_weights(5, 7)};

// Four columns after the first pass, two rows to a vector: rows i and 7 - i.
struct alignas(16) HalfRows {
  std::array<int32_t, 16> pairs;

  [[nodiscard]] v128_t spread(uint32_t row, uint32_t pair) const {
    const size_t index = (row < 4 ? 4 * row : 4 * (7 - row) + 2) + pair;
    return wasm_v128_load32_splat(&pairs[index]);
  }
};

inline v128_t vector_of(const Block& block, size_t index) {
  return wasm_v128_load(&block.at[8 * index]);
}

// Columns 0 to 3, or with a `half` of 1 the others. The results saturate.
template <uint32_t kShift>
[[gnu::always_inline]] inline void transform_columns(const Block& block, const Block& steps,
                                                     size_t half, v128_t bias, HalfRows& rows) {
  const auto dequantized = [&](size_t index) {
    return wasm_i16x8_mul(vector_of(block, 4 * half + index), vector_of(steps, 4 * half + index));
  };
  const v128_t x04 = dequantized(0);
  const v128_t x26 = dequantized(1);
  const v128_t x13 = dequantized(2);
  const v128_t x57 = dequantized(3);
  const auto output = [&](size_t i, v128_t even) {
    const v128_t odd = wasm_i32x4_add(kColumn13[i].dot(x13), kColumn57[i].dot(x57));
    wasm_v128_store(&rows.pairs[4 * i],
                    wasm_i16x8_narrow_i32x4(wasm_i32x4_shr(wasm_i32x4_add(even, odd), kShift),
                                            wasm_i32x4_shr(wasm_i32x4_sub(even, odd), kShift)));
  };
  const auto two_outputs = [&](size_t i) {
    const v128_t outer = wasm_i32x4_add(kColumn04[i].dot(x04), bias);
    const v128_t inner = kColumn26[i].dot(x26);
    output(i, wasm_i32x4_add(outer, inner));
    output(3 - i, wasm_i32x4_sub(outer, inner));
  };
  two_outputs(0);
  two_outputs(1);
}

class RowTransform {
 public:
  // Eight samples, not yet clamped. kHalves is 1 if columns 4 to 7 are zero. `offset` may add to
  // the sums before they are shifted.
  template <size_t kHalves, uint32_t kShift>
  [[gnu::always_inline]] v128_t row(const HalfRows* halves, uint32_t y, auto offset) const {
    v128_t even = offset(wasm_i32x4_dot_i16x8(halves[0].spread(y, 0), weights02_));
    v128_t odd = wasm_i32x4_dot_i16x8(halves[0].spread(y, 1), weights13_);
    if constexpr (kHalves == 2) {
      even = wasm_i32x4_add(even, wasm_i32x4_dot_i16x8(halves[1].spread(y, 0), weights46_));
      odd = wasm_i32x4_add(odd, wasm_i32x4_dot_i16x8(halves[1].spread(y, 1), weights57_));
    }
    const v128_t mirrored = wasm_i32x4_shr(wasm_i32x4_sub(even, odd), kShift);
    return wasm_i16x8_narrow_i32x4(wasm_i32x4_shr(wasm_i32x4_add(even, odd), kShift),
                                   wasm_i32x4_shuffle(mirrored, mirrored, 3, 2, 1, 0));
  }

 private:
  v128_t weights02_ = load_constant(&kRow[0]);
  v128_t weights13_ = load_constant(&kRow[1]);
  v128_t weights46_ = load_constant(&kRow[2]);
  v128_t weights57_ = load_constant(&kRow[3]);
};

}  // namespace stillcodec::dsp::idct_passes
