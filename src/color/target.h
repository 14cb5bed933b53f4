// The colour spaces that pixels can be converted to. Both have the white and the tone curve of
// sRGB (IEC 61966-2-1), and differ in their primaries.
#pragma once

#include "base/byte_writer.h"
#include "color/affine.h"

namespace stillcodec::color {

enum class Target : uint8_t { srgb, display_p3 };

// The white of the XYZ space in which profiles meet: D50 (ICC.1 7.2.16).
inline constexpr Triple kWhite{0.9642, 1, 0.8249};

// g, a, b, c and d of the curve from a stored value x to light: (ax + b)^g, or cx below d.
inline constexpr std::array<double, 5> kToneCurve{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92,
                                                  0.04045};

// The inverse of that curve, from 0 to 1.
float encode_light(float light);

// From the target's linear RGB to XYZ under kWhite.
Affine colorants_of(Target target);

// An ICC v4 profile that describes the target.
void write_profile(Target target, ByteWriter& out);

}  // namespace stillcodec::color
