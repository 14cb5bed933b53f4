#include "jpeg/syntax/exif.h"

#include <algorithm>

#include "jpeg/syntax/tiff.h"

namespace stillcodec::jpeg {

std::optional<Orientation> read_exif_orientation(Bytes tiff) {
  constexpr uint32_t kOrientationTag = 0x0112;
  constexpr uint32_t kLongType = 4;

  if (!starts_with(tiff, "II") && !starts_with(tiff, "MM")) return std::nullopt;
  const TiffReader reader(tiff);

  // Only the first directory counts: the second describes the thumbnail.
  const uint64_t directory = reader.number(4, 4);
  const uint64_t end =
      std::min<uint64_t>(directory + 2 + kTiffFieldSize * reader.number(directory, 2), tiff.size());
  for (uint64_t field = directory + 2; field < end; field += kTiffFieldSize) {
    if (reader.number(field, 2) != kOrientationTag) continue;
    const uint32_t value =
        reader.number(field + 8, reader.number(field + 2, 2) == kLongType ? 4 : 2);
    if (value >= 1 && value <= 8) return Orientation{static_cast<uint8_t>(value)};
  }
  return std::nullopt;
}

}  // namespace stillcodec::jpeg
