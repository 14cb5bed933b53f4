// The numbers of a TIFF structure, which is how EXIF and the multi-picture index hold theirs.
#pragma once

#include <cstdint>
#include <string_view>

#include "base/byte_reader.h"

namespace stillcodec::jpeg {

// Of a directory's field: its tag, type, count, and value or offset.
inline constexpr uint64_t kTiffFieldSize = 12;

inline bool has_tiff_header(Bytes bytes) {
  using namespace std::string_view_literals;
  return starts_with(bytes, "II*\0"sv) || starts_with(bytes, "MM\0*"sv);
}

// `bytes` starts at the byte order mark.
class TiffReader {
 public:
  explicit TiffReader(Bytes bytes) : bytes_(bytes), little_endian_(starts_with(bytes, "II")) {}

  // Of `size` bytes, up to 4. One that does not lie inside the structure reads as 0.
  [[nodiscard]] uint32_t number(uint64_t offset, size_t size) const {
    uint32_t value = 0;
    for (size_t i = 0; i < size && offset + size <= bytes_.size(); ++i) {
      value = value << 8 | bytes_[static_cast<size_t>(offset) + place(i, size)];
    }
    return value;
  }

  // Where in a number of `size` bytes the i-th most significant one lies.
  [[nodiscard]] size_t place(size_t i, size_t size) const {
    return little_endian_ ? size - 1 - i : i;
  }

 private:
  Bytes bytes_;
  bool little_endian_;
};

// Writes nothing unless the number lies inside the structure.
inline void write_tiff_number(std::span<uint8_t> tiff, uint64_t offset, size_t size,
                              uint32_t value) {
  const TiffReader order(tiff);
  for (size_t i = 0; i < size && offset + size <= tiff.size(); ++i) {
    tiff[static_cast<size_t>(offset) + order.place(i, size)] =
        static_cast<uint8_t>(value >> 8 * (size - 1 - i));
  }
}

}  // namespace stillcodec::jpeg
