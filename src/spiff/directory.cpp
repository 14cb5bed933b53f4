#include "spiff/directory.h"

#include <algorithm>
#include <array>

#include "base/byte_reader.h"

namespace stillcodec::spiff {
namespace {

// The EXIF number for IMGOR + 4 IMGFLIP.
constexpr std::array<uint8_t, 8> kOrientations{1, 6, 3, 8, 2, 5, 4, 7};

uint64_t thumbnail_size(const Header& image, size_t available) {
  const bool known = image.compression == Compression::none && image.components != 0;
  return known ? image.row_bytes() * image.size.height : available;
}

}  // namespace

Result<std::optional<Entry>> read_entry(Bytes bytes, uint64_t offset) {
  if (bytes.size() < kEntryHeadSize) return std::optional<Entry>();
  ByteReader reader(bytes);
  const uint16_t magic = reader.u16();
  const size_t length = reader.u16();
  Entry entry{reader.u32(), {}, offset};
  if (magic != kEntryMagic) return malformed(offset, "the SPIFF directory ends without EOD");
  if (entry.tag != kEndOfDirectory) {
    if (length + 2 < kEntryHeadSize) {
      return malformed(offset, "a SPIFF entry has no room for a tag");
    }
    entry.data = reader.take(length + 2 - kEntryHeadSize);
  }
  return reader.overrun() ? std::nullopt : std::optional(entry);
}

EntryShape shape_of(uint32_t tag) {
  using Body = EntryShape::Body;
  switch (tag) {
    case kTitle:
    case kDescription:
    case kVersionIdentifier:
    case kCreator:
    case kCopyright:
      return {Body::string, 5};
    case kContact:
      return {Body::string, 13, 8};
    case kThumbnail:
      return {Body::thumbnail, 12};
    case kTileIndex:
      return {Body::tiles, 8};
    case kScanIndex:
      return {Body::scans, 8};
    case kTransferCharacteristics:
    case kOrientation:
    case kProtection:
      return {Body::none, 4};
    case kTimeStamp:
      return {Body::none, 24};
    case kSetReference:
      return {Body::none, 12};
    default:
      return {};
  }
}

bool has_entry(std::span<const Entry> entries, uint32_t tag) {
  return std::any_of(entries.begin(), entries.end(),
                     [&](const Entry& entry) { return entry.tag == tag; });
}

uint32_t location_of(const Entry& entry) {
  const EntryShape shape = shape_of(entry.tag);
  if (shape.body == EntryShape::Body::none || entry.data.size() < shape.fields_size) return 0;
  return ByteReader(entry.data.subspan(shape.location_at)).u32();
}

std::optional<Bytes> body_of(const Entry& entry, Bytes bytes) {
  ByteReader fields(entry.data);
  fields.u32();  // The location of an index.
  uint64_t size = 0;
  switch (shape_of(entry.tag).body) {
    case EntryShape::Body::none:
      break;
    case EntryShape::Body::string:
      size = std::find(bytes.begin(), bytes.end(), 0) - bytes.begin() + 1;
      break;
    case EntryShape::Body::thumbnail:
      size = std::max<uint64_t>(thumbnail_size(thumbnail_header(entry), bytes.size()), 1);
      break;
    case EntryShape::Body::tiles:
      size = uint64_t{fields.u32()} * 4;
      break;
    case EntryShape::Body::scans:
      size = uint64_t{fields.u32()} * kScanRecordSize;
      break;
  }
  if (size > bytes.size()) return std::nullopt;
  return bytes.first(static_cast<size_t>(size));
}

Header thumbnail_header(const Entry& entry) {
  ByteReader fields(entry.data.subspan(4));
  Header image;
  image.size.height = fields.u16();
  image.size.width = fields.u16();
  image.color_space = fields.u8();
  image.components = static_cast<uint8_t>(component_count(color_space_of(image.color_space)));
  image.bit_depth = fields.u8();
  image.compression = static_cast<Compression>(fields.u8());
  return image;
}

ScanRecord scan_record(Bytes list, size_t index) {
  ByteReader reader(list.subspan(index * kScanRecordSize));
  return {reader.u32(), reader.u32(), reader.u32(), reader.u32()};
}

std::optional<Orientation> read_orientation(Bytes data) {
  if (data.size() < 2 || data[0] > 3 || data[1] > 1) return std::nullopt;
  return Orientation{kOrientations[data[0] + 4 * data[1]]};
}

std::array<uint8_t, 4> orientation_data(Orientation orientation) {
  const auto index = std::find(kOrientations.begin(), kOrientations.end(), orientation.number) -
                     kOrientations.begin();
  return {static_cast<uint8_t>(index % 4), static_cast<uint8_t>(index / 4)};
}

}  // namespace stillcodec::spiff
