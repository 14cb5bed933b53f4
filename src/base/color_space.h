// What the components of an image mean.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace stillcodec {

enum class ColorSpace : uint8_t {
  unknown,
  bilevel,  // 1 is black.
  gray,
  ycbcr,  // JFIF: BT.601 at full range.
  rgb,
  cmyk,
  ycck,
  // Only a SPIFF header names these (T.84 F.2.1).
  bilevel_inverted,  // 1 is white.
  ycbcr_709,
  ycbcr_601_video,
  photo_ycc,
  cmy,
  cielab,
};

// As the JavaScript API spells it.
constexpr const char* name_of(ColorSpace space) {
  constexpr std::array kNames{
      "unknown", "bilevel",          "gray",      "ycbcr",           "rgb",       "cmyk",
      "ycck",    "bilevel-inverted", "ycbcr-709", "ycbcr-601-video", "photo-ycc", "cmy",
      "cielab"};
  return kNames[static_cast<size_t>(space)];
}

// Zero where any number will do.
constexpr uint32_t component_count(ColorSpace space) {
  switch (space) {
    case ColorSpace::unknown:
      return 0;
    case ColorSpace::bilevel:
    case ColorSpace::bilevel_inverted:
    case ColorSpace::gray:
      return 1;
    case ColorSpace::cmyk:
    case ColorSpace::ycck:
      return 4;
    default:
      return 3;
  }
}

}  // namespace stillcodec
