// Reads the tone curves of a profile.
#pragma once

#include "base/byte_reader.h"
#include "color/curves.h"

namespace stillcodec::color {

// Each of these adds the curve of one channel.

// A curveType or a parametricCurveType (ICC.1 10.6 and 10.18).
Status read_curve(ByteReader& reader, Curves& curves);

// `count` bare values of `width` bytes, 1 or 2.
Status read_curve_table(ByteReader& reader, uint32_t count, size_t width, Curves& curves);

// The tone curve of sRGB.
Status add_srgb_curve(Curves& curves);

}  // namespace stillcodec::color
