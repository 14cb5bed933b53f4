#include "jpeg/syntax/exif.h"

#include "base/byte_reader.h"

namespace stillcodec::jpeg {

std::optional<Orientation> read_exif_orientation(Bytes tiff) {
  constexpr uint32_t kOrientationTag = 0x0112;
  constexpr uint32_t kLongType = 4;
  constexpr uint64_t kEntrySize = 12;

  const bool little_endian = starts_with(tiff, "II");
  if (!little_endian && !starts_with(tiff, "MM")) return std::nullopt;
  const auto number = [&](uint64_t offset, size_t size) {
    uint32_t value = 0;
    for (size_t i = 0; i < size && offset + size <= tiff.size(); ++i) {
      value = value << 8 | tiff[static_cast<size_t>(offset) + (little_endian ? size - 1 - i : i)];
    }
    return value;
  };

  // Only the first directory counts: the second describes the thumbnail.
  const uint64_t directory = number(4, 4);
  const uint64_t end =
      std::min<uint64_t>(directory + 2 + kEntrySize * number(directory, 2), tiff.size());
  for (uint64_t entry = directory + 2; entry < end; entry += kEntrySize) {
    if (number(entry, 2) != kOrientationTag) continue;
    const uint32_t value = number(entry + 8, number(entry + 2, 2) == kLongType ? 4 : 2);
    if (value >= 1 && value <= 8) return Orientation{static_cast<uint8_t>(value)};
  }
  return std::nullopt;
}

}  // namespace stillcodec::jpeg
