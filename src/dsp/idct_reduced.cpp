// The IDCT to 4 x 4 and 2 x 2 samples of 8 bits, which makes thumbnails. As in idct_8x8, the first
// pass saturates at 16 bits, so that both passes are dot products.
//
// Outputs i and size - 1 - i share their sums over the even and the odd inputs: one is the sum of
// the two, and the other their difference.
#include "base/simd.h"
#include "dsp/idct.h"
#include "dsp/idct_weights.h"

namespace stillcodec::dsp {
namespace {

using Lanes = std::array<int16_t, 8>;

// For output i. The first four vectors match those of half a Block, and the last a row after the
// first pass, whose columns are in the order of a Block.
struct alignas(16) Weights {
  std::array<Lanes, 5> vectors;

  constexpr Weights(uint32_t i, uint32_t size) : vectors{} {
    constexpr std::array<uint32_t, 8> kRows{0, 4, 2, 6, 1, 3, 5, 7};
    constexpr std::array<uint32_t, 8> kColumns{0, 2, 1, 3, 4, 6, 5, 7};
    for (size_t lane = 0; lane < 8; ++lane) {
      for (size_t v = 0; v < 4; ++v)
        vectors[v][lane] = idct_weight(i, kRows[2 * v + lane % 2], size);
      vectors[4][lane] = idct_weight(i, kColumns[lane], size);
    }
  }

  [[nodiscard, gnu::always_inline]] v128_t dot(v128_t pairs, size_t vector) const {
    return wasm_i32x4_dot_i16x8(pairs, load_constant(&vectors[vector]));
  }
};

constexpr Weights kOfTwo(0, 2);
constexpr Weights kOuterOfFour(0, 4);
constexpr Weights kInnerOfFour(1, 4);

struct Pair {
  v128_t first;
  v128_t last;
};

// The first pass, for two rows that mirror each other.
[[gnu::always_inline]] inline Pair transform_columns(const Block& block, const Block& steps,
                                                     const Weights& weights) {
  constexpr uint32_t kShift = idct_first_shift(8);
  const auto half = [&](size_t start) __attribute__((always_inline)) {
    const auto term = [&](size_t vector) __attribute__((always_inline)) {
      const size_t at = start + 8 * vector;
      return weights.dot(
          wasm_i16x8_mul(wasm_v128_load(&block.at[at]), wasm_v128_load(&steps.at[at])), vector);
    };
    const v128_t even =
        wasm_i32x4_add(wasm_i32x4_add(term(0), term(1)), splat_words<1 << (kShift - 1)>());
    const v128_t odd = wasm_i32x4_add(term(2), term(3));
    return Pair{wasm_i32x4_shr(wasm_i32x4_add(even, odd), kShift),
                wasm_i32x4_shr(wasm_i32x4_sub(even, odd), kShift)};
  };
  const Pair left = half(0);
  const Pair right = half(32);
  return {wasm_i16x8_narrow_i32x4(left.first, right.first),
          wasm_i16x8_narrow_i32x4(left.last, right.last)};
}

// The even and the odd sum of the first row, and then those of the last.
[[gnu::always_inline]] inline v128_t sum_rows(const Pair& rows, const Weights& weights) {
  const v128_t first = weights.dot(rows.first, 4);
  const v128_t last = weights.dot(rows.last, 4);
  return wasm_i32x4_add(wasm_i64x2_shuffle(first, last, 0, 2),
                        wasm_i64x2_shuffle(first, last, 1, 3));
}

// From two results of sum_rows(): the left sample of each of their four rows, then the right ones.
[[gnu::always_inline]] inline v128_t finish_rows(v128_t a, v128_t b) {
  constexpr uint32_t kShift = idct_second_shift(8);
  // The level shift and the rounding.
  const v128_t bias = splat_words<(128 << kShift) + (1 << (kShift - 1))>();
  const v128_t even = wasm_i32x4_add(wasm_i32x4_shuffle(a, b, 0, 2, 4, 6), bias);
  const v128_t odd = wasm_i32x4_shuffle(a, b, 1, 3, 5, 7);
  return wasm_i16x8_narrow_i32x4(wasm_i32x4_shr(wasm_i32x4_add(even, odd), kShift),
                                 wasm_i32x4_shr(wasm_i32x4_sub(even, odd), kShift));
}

}  // namespace

void idct_4x4(std::span<const Block> blocks, const Block& steps, uint8_t* out, size_t stride) {
  // The samples come as columns 0, 3, 1 and 2, each with its rows in that same order.
  static constexpr std::array<uint8_t, 16> kToRows{0, 8,  12, 4, 2, 10, 14, 6,
                                                   3, 11, 15, 7, 1, 9,  13, 5};
  for (const Block& block : blocks) {
    const Pair outer = transform_columns(block, steps, kOuterOfFour);
    const Pair inner = transform_columns(block, steps, kInnerOfFour);
    const v128_t columns = wasm_u8x16_narrow_i16x8(
        finish_rows(sum_rows(outer, kOuterOfFour), sum_rows(inner, kOuterOfFour)),
        finish_rows(sum_rows(outer, kInnerOfFour), sum_rows(inner, kInnerOfFour)));
    const v128_t rows = wasm_i8x16_swizzle(columns, wasm_v128_load(&kToRows));
    wasm_v128_store32_lane(out, rows, 0);
    wasm_v128_store32_lane(out + stride, rows, 1);
    wasm_v128_store32_lane(out + 2 * stride, rows, 2);
    wasm_v128_store32_lane(out + 3 * stride, rows, 3);
    out += 4;
  }
}

// Two blocks at a time. An odd last one is transformed twice.
void idct_2x2(std::span<const Block> blocks, const Block& steps, uint8_t* out, size_t stride) {
  static constexpr std::array<uint8_t, 16> kToRows{0, 4, 2, 6, 1, 5, 3, 7};
  for (size_t i = 0; i < blocks.size(); i += 2, out += 4) {
    const Block& next = blocks[std::min(i + 1, blocks.size() - 1)];
    const v128_t samples =
        finish_rows(sum_rows(transform_columns(blocks[i], steps, kOfTwo), kOfTwo),
                    sum_rows(transform_columns(next, steps, kOfTwo), kOfTwo));
    const v128_t rows =
        wasm_i8x16_swizzle(wasm_u8x16_narrow_i16x8(samples, samples), wasm_v128_load(&kToRows));
    wasm_v128_store32_lane(out, rows, 0);
    wasm_v128_store32_lane(out + stride, rows, 1);
  }
}

}  // namespace stillcodec::dsp
