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

// For each eight values of a block, from a bit for each that is zero to the mask of the others.
// Swizzling the values into order would take more steps, as V8 builds each pattern anew.
inline constexpr auto kMaskOfZeros = [] {
  std::array<std::array<CoefficientMask, 256>, 8> masks{};
  for (size_t k = 0; k < 64; ++k) {
    for (size_t zeros = 0; zeros < 256; ++zeros) {
      masks[kCodingOrder[k] / 8][zeros] |= CoefficientMask{~zeros >> kCodingOrder[k] % 8 & 1} << k;
    }
  }
  return masks;
}();

// `load` gives eight values. They shrink to bytes, which saturation keeps from becoming zero.
[[gnu::always_inline]] inline CoefficientMask nonzero_in_coding_order(auto load) {
  const auto sixteen = [&](size_t first) __attribute__((always_inline)) {
    const v128_t bytes = wasm_i8x16_narrow_i16x8(load(first), load(first + 8));
    const uint32_t zeros = wasm_i8x16_bitmask(wasm_i8x16_eq(bytes, wasm_i8x16_splat(0)));
    return kMaskOfZeros[first / 8][zeros & 0xFF] | kMaskOfZeros[first / 8 + 1][zeros >> 8];
  };
  return sixteen(0) | sixteen(16) | sixteen(32) | sixteen(48);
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
