#include "jpeg/syntax/exif.h"

#include <algorithm>
#include <cmath>

#include "jpeg/syntax/tiff.h"

namespace stillcodec::jpeg {
namespace {

enum Tag : uint16_t {
  kOrientation = kOrientationTag,
  kXResolution = 0x011A,
  kYResolution = 0x011B,
  kResolutionUnit = 0x0128,
};

enum Type : uint8_t {
  kByte = 1,
  kLong = 4,
  kRational,
  kSignedByte,
  kSignedLong = 9,
  kSignedRational
};

// Writers use any numeric type for any field. What is not known is taken for SHORT.
double value_of(const TiffReader& reader, uint64_t field) {
  const uint32_t type = reader.number(field + 2, 2);
  if (type == kRational || type == kSignedRational) {
    const uint64_t at = reader.number(field + 8, 4);
    const uint32_t denominator = reader.number(at + 4, 4);
    return denominator == 0 ? 0 : static_cast<double>(reader.number(at, 4)) / denominator;
  }
  const bool is_byte = type == kByte || type == kSignedByte;
  return reader.number(field + 8, is_byte ? 1 : type == kLong || type == kSignedLong ? 4 : 2);
}

// The first value of a field that lies from 1 to `most`, or 0. Only the first directory counts: the
// second describes the thumbnail.
double find_value(Bytes tiff, Tag tag, double most) {
  if (!starts_with(tiff, "II") && !starts_with(tiff, "MM")) return 0;
  const TiffReader reader(tiff);
  const uint64_t directory = reader.number(4, 4);
  const uint64_t end =
      std::min<uint64_t>(directory + 2 + kTiffFieldSize * reader.number(directory, 2), tiff.size());
  for (uint64_t field = directory + 2; field < end; field += kTiffFieldSize) {
    if (reader.number(field, 2) != tag) continue;
    if (const double value = value_of(reader, field); value >= 1 && value <= most) return value;
  }
  return 0;
}

// A density that has been through metres, as in PNG, comes back as 72.009 or 299.9994.
double snapped(double density) {
  const double whole = std::floor(density + 0.5);
  return std::abs(density - whole) < 0.02 ? whole : density;
}

}  // namespace

std::optional<Orientation> read_exif_orientation(Bytes tiff) {
  const auto number = static_cast<uint8_t>(find_value(tiff, kOrientation, 8));
  return number != 0 ? std::optional(Orientation{number}) : std::nullopt;
}

std::optional<Resolution> read_exif_resolution(Bytes tiff) {
  constexpr double kMost = 65535;  // What JFIF and SPIFF can hold.
  const double x = snapped(find_value(tiff, kXResolution, kMost));
  const double y = snapped(find_value(tiff, kYResolution, kMost));
  // 1 is no unit, 2 the inch, which is the default, and 3 the centimetre.
  const double unit = find_value(tiff, kResolutionUnit, 3);
  if (x == 0 || y == 0 || unit == 1) return std::nullopt;
  return Resolution{unit == 3 ? Resolution::Unit::centimeter : Resolution::Unit::inch, x, y};
}

}  // namespace stillcodec::jpeg
