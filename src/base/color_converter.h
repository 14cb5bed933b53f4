// What a decoder asks of colour management. The engine itself is in src/color, behind this
// interface, so that a program which converts nothing does not contain it.
#pragma once

#include "base/memory.h"
#include "base/pixel_format.h"

namespace stillcodec {

// What the numbers of a pixel stand for.
enum class DeviceSpace : uint8_t { gray, rgb, cmyk };

// Four channels of grey or RGB are RGBA, and have 8 bits.
struct ColorJob {
  Bytes profile;  // With none, grey and RGB are taken for sRGB, and inks for perfect ones.
  DeviceSpace space = DeviceSpace::rgb;
  bool inverted_ink = false;  // 0 is full ink.
  PixelFormat from;
  PixelFormat to;  // RGB or RGBA. Grey may also stay in one channel.
};

class ColorConverter {
 public:
  virtual ~ColorConverter() = default;

  // Gives false if the pixels have the wanted colours as they are, and fails if the profile cannot
  // be used. It does not keep the profile's bytes.
  virtual Result<bool> open(const ColorJob& job) = 0;

  // After open() has given true. `in` and `out` may be the same if the formats are.
  virtual Status convert(const uint8_t* in, uint8_t* out, uint32_t count) = 0;
};

}  // namespace stillcodec
