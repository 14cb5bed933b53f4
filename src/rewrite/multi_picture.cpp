#include "rewrite/multi_picture.h"

#include <algorithm>

#include "jpeg/syntax/application.h"
#include "jpeg/syntax/tiff.h"

namespace stillcodec {
namespace {

constexpr auto kIndex = jpeg::Application::Kind::multi_picture;
constexpr uint32_t kCountTag = 0xB001;
constexpr uint32_t kEntriesTag = 0xB002;

// An entry has attributes, a size, an offset, and the numbers of two entries that depend on it.
constexpr uint32_t kEntryBytes = 16;
constexpr uint32_t kSizeAt = 4;
constexpr uint32_t kOffsetAt = 8;
constexpr uint32_t kDependentsAt = 12;

}  // namespace

MultiPictureIndex::MultiPictureIndex(std::span<uint8_t> stream) {
  const std::optional<jpeg::Segment> segment = jpeg::find_application(stream, kIndex);
  if (!segment) return;
  const size_t length = jpeg::identify_application(*segment).payload.size();
  origin_ = segment->end() - length;
  tiff_ = stream.subspan(static_cast<size_t>(origin_), length);
  const jpeg::TiffReader tiff(tiff_);
  const uint64_t directory = tiff.number(4, 4);
  for (uint64_t i = 0; i < tiff.number(directory, 2); ++i) {
    const uint64_t field = directory + 2 + i * jpeg::kTiffFieldSize;
    if (tiff.number(field, 2) == kCountTag) count_field_ = field;
    if (tiff.number(field, 2) == kEntriesTag) entries_field_ = field;
  }
  if (entries_field_ == 0 || start_of(0) > length) return;
  count_ = std::min<size_t>(tiff.number(entries_field_ + 4, 4),
                            length - static_cast<size_t>(start_of(0))) /
           kEntryBytes;
}

uint64_t MultiPictureIndex::start_of(size_t index) const {
  return jpeg::TiffReader(tiff_).number(entries_field_ + 8, 4) + uint64_t{kEntryBytes} * index;
}

MultiPictureIndex::Entry MultiPictureIndex::operator[](size_t index) const {
  const jpeg::TiffReader tiff(tiff_);
  const uint64_t entry = start_of(index);
  const uint32_t offset = tiff.number(entry + kOffsetAt, 4);
  return {offset == 0 ? 0 : origin_ + offset, tiff.number(entry + kSizeAt, 4),
          (tiff.number(entry, 4) >> 16 & 0xFF) == 1};
}

void MultiPictureIndex::place(size_t index, uint64_t offset, uint64_t size) {
  jpeg::write_tiff_number(tiff_, start_of(index) + kSizeAt, 4, static_cast<uint32_t>(size));
  jpeg::write_tiff_number(tiff_, start_of(index) + kOffsetAt, 4,
                          static_cast<uint32_t>(offset == 0 ? 0 : offset - origin_));
}

// Dependents are numbered from 1, and 0 stands for none.
void MultiPictureIndex::remove(size_t index) {
  const jpeg::TiffReader tiff(tiff_);
  for (uint64_t at = start_of(index), end = start_of(count_); at < end; at += 4) {
    const uint64_t from = at + kEntryBytes;
    jpeg::write_tiff_number(tiff_, at, 4, from < end ? tiff.number(from, 4) : 0);
  }
  const auto count = static_cast<uint32_t>(--count_);
  jpeg::write_tiff_number(tiff_, entries_field_ + 4, 4, kEntryBytes * count);
  if (count_field_ != 0) jpeg::write_tiff_number(tiff_, count_field_ + 8, 4, count);
  for (size_t i = 0; i < 2 * count_; ++i) {
    const uint64_t at = start_of(i / 2) + kDependentsAt + 2 * (i % 2);
    const uint32_t number = tiff.number(at, 2);
    if (number > index) jpeg::write_tiff_number(tiff_, at, 2, number == index + 1 ? 0 : number - 1);
  }
}

void move_multi_picture_index(Bytes before, std::span<uint8_t> stream) {
  const std::optional<jpeg::Segment> old_index = jpeg::find_application(before, kIndex);
  const std::optional<jpeg::Segment> new_index =
      old_index ? jpeg::find_application(stream, kIndex) : std::nullopt;
  if (!old_index || !new_index) return;
  const uint64_t movement =
      (stream.size() - new_index->offset) - (before.size() - old_index->offset);
  MultiPictureIndex index(stream);
  for (size_t i = 0; i < index.size(); ++i) {
    const MultiPictureIndex::Entry entry = index[i];
    if (entry.offset == 0) {
      index.place(i, 0, stream.size());
    } else {
      index.place(i, entry.offset + movement, entry.size);
    }
  }
}

}  // namespace stillcodec
