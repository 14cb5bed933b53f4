// Colour conversion and interleaving of one row, with the arithmetic of libjpeg-turbo.
// The kernels work 16 bytes at a time, so rows in and out need kRowPadding (upsample.h).
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace stillcodec::dsp {

template <typename Sample>
using ThreeRows = std::array<Sample*, 3>;

// The Cb and then the Cr of 16 pixels, filtered along their row but not yet down their columns.
struct WideChroma {
  std::array<int16_t, 32> values;
};

// The first half of upsample_both(), for `count` pixels. Four rows of pixels use each result.
void widen_chroma(const uint8_t* cb, const uint8_t* cr, size_t count, WideChroma* out);

// These write `channels` bytes a pixel: 3, or 4 with an opaque alpha.
void ycbcr_to_pixels(ThreeRows<const uint8_t> in, size_t count, uint32_t channels, uint8_t* out);
// The same after the second half of upsample_both(), for a row that lies between two of chroma.
void ycbcr_420_to_pixels(const uint8_t* luma, const WideChroma* near, const WideChroma* far,
                         size_t count, uint32_t channels, uint8_t* out);
void rgb_to_pixels(ThreeRows<const uint8_t> in, size_t count, uint32_t channels, uint8_t* out);

// Samples of 2 to 16 bits. `out` may be `in`.
void ycbcr_to_rgb(ThreeRows<const uint16_t> in, size_t count, uint32_t bit_depth,
                  ThreeRows<uint16_t> out);

// The light that an ink and black let through, without a profile. Each input is XORed with its
// mask first, to make 255 mean no ink.
void ink_to_light(const uint8_t* ink, uint8_t ink_mask, const uint8_t* black, uint8_t black_mask,
                  size_t count, uint8_t* out);

// Scalar twins of one pixel, which the tests hold the kernels equal to.
namespace reference {
std::array<uint32_t, 3> ycbcr_to_rgb(int32_t y, int32_t cb, int32_t cr, uint32_t bit_depth);
uint8_t ink_to_light(uint8_t ink_free, uint8_t black_free);
}  // namespace reference

}  // namespace stillcodec::dsp
