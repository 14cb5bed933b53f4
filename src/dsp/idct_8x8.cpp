// The 8-bit, full-size IDCT, without a transposition.
//
// The first pass works on four columns at once, with the same weights in every lane. The second
// works on one row at a time: it spreads each pair of inputs over all lanes, and every lane has
// the weights of another output.
#include <algorithm>
#include <cstring>

#include "base/simd.h"
#include "dsp/idct.h"
#include "dsp/idct_weights.h"

namespace stillcodec::dsp {
namespace {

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

constexpr std::array kColumn04{column_weights(0, 0, 4), column_weights(1, 0, 4)};
constexpr std::array kColumn26{column_weights(0, 2, 6), column_weights(1, 2, 6)};
constexpr std::array kColumn13{column_weights(0, 1, 3), column_weights(1, 1, 3),
                               column_weights(2, 1, 3), column_weights(3, 1, 3)};
constexpr std::array kColumn57{column_weights(0, 5, 7), column_weights(1, 5, 7),
                               column_weights(2, 5, 7), column_weights(3, 5, 7)};
constexpr std::array kRow{row_weights(0, 2), row_weights(1, 3), row_weights(4, 6),
                          row_weights(5, 7)};

// The rounding of the first pass, for the left and the right half.
alignas(16) constexpr std::array<int32_t, 8> kBias{
    1024 + (kIdctRowBias << 11), 1024, 1024, 1024, 1024, 1024, 1024, 1024};
constexpr Lanes kAcOnly{{0, -1, -1, -1, -1, -1, -1, -1}};

// Four columns after the first pass, two rows to a vector: rows i and 7 - i.
struct alignas(16) HalfRows {
  std::array<int32_t, 16> pairs;

  [[nodiscard]] v128_t spread(uint32_t row, uint32_t pair) const {
    const size_t index = (row < 4 ? 4 * row : 4 * (7 - row) + 2) + pair;
    // From memory, as a load that spreads leaves the vector units free for the arithmetic.
    return wasm_i32x4_splat(*static_cast<const volatile int32_t*>(&pairs[index]));
  }
};

v128_t vector_of(const Block& block, size_t index) { return wasm_v128_load(&block.at[8 * index]); }

[[gnu::always_inline]] inline void transform_columns(const Block& block, const Block& steps,
                                                     size_t half, HalfRows& rows) {
  const auto dequantized = [&](size_t index) {
    return wasm_i16x8_mul(vector_of(block, 4 * half + index), vector_of(steps, 4 * half + index));
  };
  const v128_t x04 = dequantized(0);
  const v128_t x26 = dequantized(1);
  const v128_t x13 = dequantized(2);
  const v128_t x57 = dequantized(3);
  const v128_t bias = load_constant(&kBias[4 * half]);
  const auto output = [&](size_t i, v128_t even) {
    const v128_t odd = wasm_i32x4_add(kColumn13[i].dot(x13), kColumn57[i].dot(x57));
    wasm_v128_store(&rows.pairs[4 * i],
                    wasm_i16x8_narrow_i32x4(wasm_i32x4_shr(wasm_i32x4_add(even, odd), 11),
                                            wasm_i32x4_shr(wasm_i32x4_sub(even, odd), 11)));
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

// kHalves is 1 if columns 4 to 7 are zero.
template <size_t kHalves>
[[gnu::always_inline]] inline void transform(const Block& block, const Block& steps, uint8_t* out,
                                             size_t stride) {
  std::array<HalfRows, kHalves> halves;
  transform_columns(block, steps, 0, halves[0]);
  if constexpr (kHalves == 2) transform_columns(block, steps, 1, halves[1]);

  const auto row = [&](uint32_t y) {
    v128_t even = kRow[0].dot(halves[0].spread(y, 0));
    v128_t odd = kRow[1].dot(halves[0].spread(y, 1));
    if constexpr (kHalves == 2) {
      even = wasm_i32x4_add(even, kRow[2].dot(halves[1].spread(y, 0)));
      odd = wasm_i32x4_add(odd, kRow[3].dot(halves[1].spread(y, 1)));
    }
    const v128_t mirrored = wasm_i32x4_shr(wasm_i32x4_sub(even, odd), 18);
    return wasm_i16x8_narrow_i32x4(wasm_i32x4_shr(wasm_i32x4_add(even, odd), 18),
                                   wasm_i32x4_shuffle(mirrored, mirrored, 3, 2, 1, 0));
  };
#pragma GCC unroll 4
  for (uint32_t y = 0; y < 8; y += 2) {
    const v128_t both = wasm_u8x16_narrow_i16x8(row(y), row(y + 1));
    wasm_v128_store64_lane(out + y * stride, both, 0);
    wasm_v128_store64_lane(out + (y + 1) * stride, both, 1);
  }
}

void fill_flat(const Block& block, const Block& steps, uint8_t* out, size_t stride) {
  const int32_t dc = static_cast<int16_t>(block.at[0] * steps.at[0]);
  const uint64_t row = std::clamp((dc + 1028) >> 3, 0, 255) * uint64_t{0x0101010101010101};
#pragma GCC unroll 8
  for (size_t y = 0; y < 8; ++y) std::memcpy(out + y * stride, &row, 8);
}

}  // namespace

[[gnu::noinline]] void idct_8x8(std::span<const Block> blocks, const Block& steps, uint8_t* out,
                                size_t stride) {
  for (const Block& block : blocks) {
    const auto any_of_three = [&](size_t first) {
      return wasm_v128_or(wasm_v128_or(vector_of(block, first), vector_of(block, first + 1)),
                          vector_of(block, first + 2));
    };
    if (wasm_v128_any_true(wasm_v128_or(vector_of(block, 4), any_of_three(5)))) {
      transform<2>(block, steps, out, stride);
    } else if (wasm_v128_any_true(wasm_v128_or(
                   wasm_v128_and(vector_of(block, 0), load_constant(&kAcOnly)), any_of_three(1)))) {
      transform<1>(block, steps, out, stride);
    } else {
      fill_flat(block, steps, out, stride);
    }
    out += 8;
  }
}

}  // namespace stillcodec::dsp
