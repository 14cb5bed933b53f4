#include "image/multi_picture.h"

#include <algorithm>
#include <string_view>

#include "jpeg/syntax/markers.h"

namespace stillcodec {
namespace {

constexpr std::string_view kSignature{"MPF\0", 4};
constexpr uint32_t kEntriesTag = 0xB002;
constexpr uint32_t kFieldBytes = 12;
constexpr uint32_t kEntryBytes = 16;

const jpeg::Segment* find_index(const JpegOutline& outline) {
  const auto* found =
      std::find_if(outline.begin(), outline.end(), [](const jpeg::Segment& segment) {
        return segment.marker == jpeg::kApp2 && starts_with(segment.parameters, kSignature);
      });
  return found != outline.end() ? found : nullptr;
}

// A TIFF structure in either byte order. What lies outside it reads as 0, and is not written.
class Tiff {
 public:
  explicit Tiff(std::span<uint8_t> bytes) : bytes_(bytes), little_(starts_with(bytes, "II")) {}

  [[nodiscard]] uint32_t get(uint64_t at, uint32_t size) const {
    uint32_t value = 0;
    for (uint32_t i = 0; i < size && at + size <= bytes_.size(); ++i) {
      value |= uint32_t{bytes_[at + i]} << shift(i, size);
    }
    return value;
  }

  void set(uint64_t at, uint64_t value) {
    for (uint32_t i = 0; i < 4 && at + 4 <= bytes_.size(); ++i) {
      bytes_[at + i] = static_cast<uint8_t>(value >> shift(i, 4));
    }
  }

 private:
  [[nodiscard]] uint32_t shift(uint32_t i, uint32_t size) const {
    return 8 * (little_ ? i : size - 1 - i);
  }

  std::span<uint8_t> bytes_;
  bool little_;
};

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
  Tiff tiff(stream.subspan(static_cast<size_t>(end_of(*index)) - size, size));
  const uint64_t directory = tiff.get(4, 4);
  for (uint64_t i = 0; i < tiff.get(directory, 2); ++i) {
    const uint64_t field = directory + 2 + i * kFieldBytes;
    if (tiff.get(field, 2) != kEntriesTag) continue;
    const uint64_t first = tiff.get(field + 8, 4);
    const uint64_t end = std::min<uint64_t>(first + tiff.get(field + 4, 4), size);
    for (uint64_t entry = first; entry < end; entry += kEntryBytes) {
      const uint32_t offset = tiff.get(entry + 8, 4);
      tiff.set(entry + (offset == 0 ? 4 : 8), offset == 0 ? stream.size() : offset + movement);
    }
    break;
  }
  return {};
}

}  // namespace stillcodec
