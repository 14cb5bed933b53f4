#include "rewrite/multi_picture.h"

#include <algorithm>

#include "jpeg/syntax/application.h"
#include "jpeg/syntax/tiff.h"

namespace stillcodec {
namespace {

constexpr auto kIndex = jpeg::Application::Kind::multi_picture;
constexpr uint32_t kEntriesTag = 0xB002;
constexpr uint32_t kEntryBytes = 16;

// Four bytes, unless they lie outside the structure.
void overwrite(std::span<uint8_t> tiff, uint64_t offset, uint64_t value) {
  const jpeg::TiffReader order(tiff);
  for (size_t i = 0; i < 4 && offset + 4 <= tiff.size(); ++i) {
    tiff[static_cast<size_t>(offset) + order.place(i, 4)] =
        static_cast<uint8_t>(value >> (24 - 8 * i));
  }
}

}  // namespace

// An entry has a picture's size, and its offset from the TIFF header, or 0 for the first picture.
void move_multi_picture_index(Bytes before, std::span<uint8_t> stream) {
  const std::optional<jpeg::Segment> old_index = jpeg::find_application(before, kIndex);
  if (!old_index) return;
  const std::optional<jpeg::Segment> index = jpeg::find_application(stream, kIndex);
  if (!index) return;
  const uint64_t movement = (stream.size() - index->offset) - (before.size() - old_index->offset);

  const size_t size = jpeg::identify_application(*index).payload.size();
  const auto bytes = stream.subspan(static_cast<size_t>(index->end()) - size, size);
  const jpeg::TiffReader tiff(bytes);
  const uint64_t directory = tiff.number(4, 4);
  for (uint64_t i = 0; i < tiff.number(directory, 2); ++i) {
    const uint64_t field = directory + 2 + i * jpeg::kTiffFieldSize;
    if (tiff.number(field, 2) != kEntriesTag) continue;
    const uint64_t first = tiff.number(field + 8, 4);
    const uint64_t end = std::min<uint64_t>(first + tiff.number(field + 4, 4), size);
    for (uint64_t entry = first; entry < end; entry += kEntryBytes) {
      const uint32_t offset = tiff.number(entry + 8, 4);
      overwrite(bytes, entry + (offset == 0 ? 4 : 8),
                offset == 0 ? stream.size() : offset + movement);
    }
    break;
  }
}

}  // namespace stillcodec
