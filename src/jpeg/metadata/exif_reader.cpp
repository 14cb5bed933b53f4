#include "jpeg/metadata/exif_reader.h"

namespace stillcodec::jpeg::exif {
namespace {

constexpr size_t kHeaderBytes = 8;

size_t size_of_type(uint32_t type) {
  constexpr std::array<uint8_t, 14> kSizes{1, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4};
  return type < kSizes.size() ? kSizes[type] : 1;
}

}  // namespace

Range Reader::clip(uint64_t begin, uint64_t length) const {
  if (begin < kHeaderBytes || begin > tiff_.size()) return {};
  return {static_cast<size_t>(begin), static_cast<size_t>(std::min(length, tiff_.size() - begin))};
}

uint32_t Reader::directory_at(uint64_t pointer) const {
  const uint32_t offset = number(pointer, 4);
  return has_tiff_header(tiff_) && clip(offset, 2).length == 2 ? offset : 0;
}

uint32_t Reader::thumbnail_directory() const {
  const uint32_t main = main_directory();
  const uint32_t next = main == 0 ? 0 : directory_at(end_of_fields(main));
  return next != main ? next : 0;
}

uint32_t Reader::subdirectory(uint16_t tag) const {
  const uint64_t field = find(main_directory(), tag);
  return field == 0 ? 0 : directory_at(field + 8);
}

uint64_t Reader::end_of_fields(uint32_t directory) const {
  return uint64_t{directory} + 2 + kTiffFieldSize * number(directory, 2);
}

uint64_t Reader::find(uint32_t directory, uint16_t tag) const {
  const uint64_t end =
      directory == 0 ? 0 : std::min<uint64_t>(end_of_fields(directory), tiff_.size());
  for (uint64_t field = uint64_t{directory} + 2; field + kTiffFieldSize <= end;
       field += kTiffFieldSize) {
    if (number(field, 2) == tag) return field;
  }
  return 0;
}

uint32_t Reader::get(uint32_t directory, uint16_t tag) const {
  const uint64_t field = find(directory, tag);
  return field == 0 ? 0
                    : number(field + 8, std::min<size_t>(size_of_type(number(field + 2, 2)), 4));
}

// A value of up to four bytes is in the field itself.
Range Reader::value_of(uint64_t field) const {
  const uint64_t length = uint64_t{number(field + 4, 4)} * size_of_type(number(field + 2, 2));
  return field == 0 ? Range{} : clip(length <= 4 ? field + 8 : number(field + 8, 4), length);
}

Range Reader::thumbnail() const {
  const uint32_t directory = thumbnail_directory();
  const Range range = clip(get(directory, kJpegOffset), get(directory, kJpegLength));
  return starts_with(bytes_in(range), "\xFF\xD8") ? range : Range{};
}

}  // namespace stillcodec::jpeg::exif
