#include "rewrite/multi_picture.h"

#include <algorithm>
#include <string_view>

#include "jpeg/syntax/markers.h"
#include "jpeg/syntax/tiff.h"

namespace stillcodec {
namespace {

constexpr std::string_view kSignature{"MPF\0", 4};
constexpr uint32_t kEntriesTag = 0xB002;
constexpr uint32_t kEntryBytes = 16;

const jpeg::Segment* find_index(const JpegOutline& outline) {
  const auto* found =
      std::find_if(outline.begin(), outline.end(), [](const jpeg::Segment& segment) {
        return segment.marker == jpeg::kApp2 && starts_with(segment.parameters, kSignature);
      });
  return found != outline.end() ? found : nullptr;
}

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
Status move_multi_picture_index(const JpegOutline& before, std::span<uint8_t> stream,
                                MemoryBudget& memory) {
  const jpeg::Segment* old_index = find_index(before);
  if (old_index == nullptr) return {};
  JpegOutline after;
  STILLCODEC_TRY(outline_jpeg(memory, stream, after));
  const jpeg::Segment* index = find_index(after);
  if (index == nullptr) return {};

  const uint64_t old_distance = end_of(before[before.size() - 1]) - old_index->offset;
  const uint64_t movement = stream.size() - index->offset - old_distance;
  const size_t size = index->parameters.size() - kSignature.size();
  const auto bytes = stream.subspan(static_cast<size_t>(end_of(*index)) - size, size);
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
  return {};
}

}  // namespace stillcodec
