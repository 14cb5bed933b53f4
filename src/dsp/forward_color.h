// From interleaved RGB to rows of Y, Cb and Cr (T.871 clause 7).
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace stillcodec::dsp {

// In units of 2^-15.
struct ColorWeights {
  int16_t red;
  int16_t green;
  int16_t blue;
};
inline constexpr ColorWeights kLumaWeights{9798, 19235, 3735};
inline constexpr ColorWeights kBlueWeights{-5529, -10855, 16384};
inline constexpr ColorWeights kRedWeights{16384, -13720, -2664};

// Centres a chroma sum of `shift` fractional bits. Halves go down, or pure blue would overflow.
constexpr int32_t chroma_bias(uint32_t bit_depth, uint32_t shift) {
  return (1 << (bit_depth - 1 + shift)) + (1 << (shift - 1)) - 1;
}

struct YcbcrRows {
  uint16_t* luma;
  uint16_t* blue;
  uint16_t* red;
};

// The SIMD kernels read only their pixels, but write up to a multiple of this many.
inline constexpr size_t kForwardColorGroup = 16;

// A pixel has 3 or 4 `channels`, and a fourth is passed over.
void rgb_to_ycbcr(const uint8_t* pixels, size_t channels, size_t count, YcbcrRows out);
// Likewise, but the results have 12 bits, of which four are a fraction.
void rgb_to_fine_ycbcr(const uint8_t* pixels, size_t channels, size_t count, YcbcrRows out);
template <typename Sample>
void rgb_to_ycbcr_scalar(const Sample* pixels, size_t channels, size_t count, uint32_t bit_depth,
                         YcbcrRows out);

// Two rows at once, with the chroma of each 2 x 2 pixels taken from their sum: it is rounded once,
// and costs a quarter of the multiplications. An odd last column counts twice.
using PixelRowPair = std::array<const uint8_t*, 2>;
void rgb_to_ycbcr_420(PixelRowPair rows, size_t channels, size_t count, YcbcrRows out,
                      uint16_t* lower_luma);
void rgb_to_ycbcr_420_scalar(PixelRowPair rows, size_t channels, size_t count, YcbcrRows out,
                             uint16_t* lower_luma);

}  // namespace stillcodec::dsp
