// RGB from the colour spaces that only a SPIFF header can name (T.84 F.2.1.1).
#pragma once

#include <cstddef>
#include <cstdint>

#include "base/color_space.h"

namespace stillcodec::dsp {

constexpr bool needs_spiff_conversion(ColorSpace space) {
  return space == ColorSpace::ycbcr_709 || space == ColorSpace::ycbcr_601_video ||
         space == ColorSpace::photo_ycc || space == ColorSpace::cmy || space == ColorSpace::cielab;
}

// Turns three rows of `count` samples into red, green and blue of the same depth, in place.
void spiff_to_rgb(ColorSpace space, uint32_t bit_depth, uint8_t* first, uint8_t* second,
                  uint8_t* third, size_t count);
void spiff_to_rgb(ColorSpace space, uint32_t bit_depth, uint16_t* first, uint16_t* second,
                  uint16_t* third, size_t count);

}  // namespace stillcodec::dsp
