// Dequantization and the inverse DCT, with the arithmetic and so the pixels of libjpeg-turbo.
//
// Columns are transformed, then rows, with weights scaled by 2^13. Dequantized values wrap at 16
// bits and sums at 32, which coefficients in the range of T.81 never reach.
//
// Each function writes a row of blocks side by side, and may write 8 samples past the last.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "dsp/block.h"

namespace stillcodec::dsp {

struct IdctShape {
  uint32_t precision = 8;  // 8 or 12.
  // Samples a side: 8, 4, 2 or 1. A smaller size gives the means of the full one's samples.
  uint32_t size = 8;
  // No level shift, and a range of int16_t in place of 0 to 2^precision - 1 (T.81 J.2.3.1).
  bool differential = false;
};

// The common case: 8 bits at full size. Its first pass saturates at 16 bits, seven times what a
// picture needs, so that the second can use dot products too.
void idct_8x8(std::span<const Block> blocks, const Block& steps, uint8_t* out, size_t stride);

// Likewise at a half and a quarter of the size.
void idct_4x4(std::span<const Block> blocks, const Block& steps, uint8_t* out, size_t stride);
void idct_2x2(std::span<const Block> blocks, const Block& steps, uint8_t* out, size_t stride);

// 12 bits at full size, from the first block on. Returns how many it has done, which is 0 only if
// the first has too much contrast for it.
size_t idct_8x8_deep(std::span<const Block> blocks, const Block& steps, int16_t* out,
                     size_t stride);

// Any shape. `stride` counts samples.
void idct(std::span<const Block> blocks, const Block& steps, IdctShape shape, int16_t* out,
          size_t stride);
// Any shape of 8 bits that is not differential.
void idct(std::span<const Block> blocks, const Block& steps, IdctShape shape, uint8_t* out,
          size_t stride);

// Scalar twins of one block, which the tests hold the kernels equal to.
namespace reference {
void idct_8x8(const Block& block, const Block& steps, uint8_t* out, size_t stride);
void idct(const Block& block, const Block& steps, IdctShape shape, int16_t* out, size_t stride);
}  // namespace reference

}  // namespace stillcodec::dsp
