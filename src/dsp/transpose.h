// Transposes 8 x 8 values of 16 bits with plain interleaves, which are one instruction each.
#pragma once

#include <cstddef>

#include "base/simd.h"

namespace stillcodec::dsp {

// std::array would drop the attributes of the vector type.
struct Vectors8 {
  v128_t vectors[8];  // NOLINT(modernize-avoid-c-arrays)

  v128_t& operator[](size_t index) { return vectors[index]; }
  const v128_t& operator[](size_t index) const { return vectors[index]; }
};

// Interleaving rows i and i + 4 rotates the six bits of each value's index by one place.
[[gnu::always_inline]] inline void transpose_8x8(Vectors8& rows) {
#pragma GCC unroll 3
  for (int round = 0; round < 3; ++round) {
    const Vectors8 old = rows;
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; ++i) {
      rows[2 * i] = wasm_i16x8_shuffle(old[i], old[i + 4], 0, 8, 1, 9, 2, 10, 3, 11);
      rows[2 * i + 1] = wasm_i16x8_shuffle(old[i], old[i + 4], 4, 12, 5, 13, 6, 14, 7, 15);
    }
  }
}

}  // namespace stillcodec::dsp
