// A block of quantized coefficients as the encoder holds it: 64 values, transposed.
#pragma once

#include <array>
#include <cstdint>

#include "base/simd.h"
#include "dsp/forward_dct.h"
#include "jpeg/syntax/band_mask.h"
#include "jpeg/syntax/zigzag.h"

namespace stillcodec::jpeg::encode {

// From the zig-zag index to the place in a block.
inline constexpr std::array<uint8_t, 64> kCodingOrder = [] {
  std::array<uint8_t, 64> order{};
  for (size_t k = 0; k < 64; ++k) {
    order[k] = static_cast<uint8_t>(dsp::transposed_index(kZigzag[k]));
  }
  return order;
}();

// Bit k stands for zig-zag index k. The coders walk such masks, and so never visit a zero.
using CoefficientMask = uint64_t;

namespace block_detail {

// Swizzles that bring each quarter of a block's values to each quarter of the zig-zag order.
inline constexpr auto kPicks = [] {
  std::array<std::array<uint8_t, 64>, 4> picks{};
  for (size_t from = 0; from < 4; ++from) {
    for (size_t k = 0; k < 64; ++k) {
      picks[from][k] = kCodingOrder[k] / 16 == from ? kCodingOrder[k] % 16 : 0x80;
    }
  }
  return picks;
}();

// `load` gives eight values. They shrink to bytes, which saturation keeps from becoming zero.
[[gnu::always_inline]] inline CoefficientMask nonzero_in_coding_order(auto load) {
  const auto pick = [&](size_t from, size_t to) __attribute__((always_inline)) {
    const v128_t bytes = wasm_i8x16_narrow_i16x8(load(16 * from), load(16 * from + 8));
    return wasm_i8x16_swizzle(bytes, wasm_v128_load(&kPicks[from][16 * to]));
  };
  const auto zeros = [&](size_t to) __attribute__((always_inline)) {
    // The order starts short of the last quarter, and ends clear of the first.
    v128_t bytes = wasm_v128_or(pick(1, to), pick(2, to));
    if (to != 3) bytes = wasm_v128_or(bytes, pick(0, to));
    if (to != 0) bytes = wasm_v128_or(bytes, pick(3, to));
    const uint32_t bits = wasm_i8x16_bitmask(wasm_i8x16_eq(bytes, wasm_i8x16_splat(0)));
    return CoefficientMask{bits} << 16 * to;
  };
  return ~(zeros(0) | zeros(1) | zeros(2) | zeros(3));
}

}  // namespace block_detail

[[gnu::always_inline]] inline CoefficientMask nonzero_mask(const int16_t* block) {
  return block_detail::nonzero_in_coding_order([=](size_t i) { return wasm_v128_load(block + i); });
}

// After the point transform (T.81 A.4).
[[gnu::always_inline]] inline CoefficientMask nonzero_mask(const int16_t* block, uint32_t low_bit) {
  return block_detail::nonzero_in_coding_order(
      [=](size_t i) { return wasm_u16x8_shr(wasm_i16x8_abs(wasm_v128_load(block + i)), low_bit); });
}

}  // namespace stillcodec::jpeg::encode
