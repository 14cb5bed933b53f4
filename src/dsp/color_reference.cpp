// T.871 clause 7, with its factors scaled by 2^16.
#include <algorithm>

#include "dsp/color.h"

namespace stillcodec::dsp::reference {

std::array<uint32_t, 3> ycbcr_to_rgb(int32_t y, int32_t cb, int32_t cr, uint32_t bit_depth) {
  const int64_t center = int64_t{1} << (bit_depth - 1);
  const auto channel = [&](int64_t blue_factor, int64_t red_factor) {
    const int64_t offset = (blue_factor * (cb - center) + red_factor * (cr - center) + 32768) >> 16;
    return static_cast<uint32_t>(std::clamp<int64_t>(y + offset, 0, 2 * center - 1));
  };
  return {channel(0, 91881), channel(-22554, -46802), channel(116130, 0)};
}

uint8_t ink_to_light(uint8_t ink_free, uint8_t black_free) {
  return static_cast<uint8_t>((ink_free * black_free + 127) / 255);
}

}  // namespace stillcodec::dsp::reference
