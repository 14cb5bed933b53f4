#include "spiff/writer.h"

namespace stillcodec::spiff {
namespace {

constexpr uint64_t padded(uint64_t size) { return (size + 3) / 4 * 4; }

void pad(uint64_t size, ByteWriter& out) {
  for (; size % 4 != 0; ++size) out.u8(0);
}

Bytes direct_part(const Entry& entry) {
  return is_indirect(entry) ? entry.data.first(shape_of(entry.tag).fields_size) : entry.data;
}

Bytes indirect_part(const Entry& entry) { return entry.data.subspan(direct_part(entry).size()); }

void write_header(const Header& header, ByteWriter& out) {
  for (const char byte : kMagic) out.u8(static_cast<uint8_t>(byte));
  out.u16(kHeaderSize - kMagic.size());
  for (const char byte : kIdentifier) out.u8(static_cast<uint8_t>(byte));
  out.u16(header.version);
  out.u8(static_cast<uint8_t>(header.profile));
  out.u8(header.components);
  out.u32(header.size.height);
  out.u32(header.size.width);
  out.u8(header.color_space);
  out.u8(header.bit_depth);
  out.u8(static_cast<uint8_t>(header.compression));
  out.u8(header.resolution_unit);
  out.u32(header.vertical_resolution);
  out.u32(header.horizontal_resolution);
}

Status write_entry(const Entry& entry, uint64_t location, ByteWriter& out) {
  Bytes data = direct_part(entry);
  if (entry.tag <= kEndOfDirectory || entry.tag >> 24 != 0) {
    return bad_argument("a SPIFF entry cannot have the tag {}", Hex{entry.tag});
  }
  if (data.size() > kMaxDirectData || data.size() < shape_of(entry.tag).fields_size) {
    return bad_argument("SPIFF entry {} cannot have {} bytes", Hex{entry.tag}, data.size());
  }
  out.u16(kEntryMagic);
  out.u16(static_cast<uint32_t>(kEntryHeadSize - 2 + padded(data.size())));
  out.u32(entry.tag);
  if (is_indirect(entry)) {
    if (location > UINT32_MAX) return over_limit("a SPIFF file with indirect data ends at 4 GiB");
    const size_t location_at = shape_of(entry.tag).location_at;
    out.put(data.first(location_at));
    out.u32(static_cast<uint32_t>(location));
    data = data.subspan(location_at + 4);
  }
  out.put(data);
  pad(direct_part(entry).size(), out);
  return {};
}

}  // namespace

bool is_indirect(const Entry& entry) {
  return shape_of(entry.tag).body != EntryShape::Body::none &&
         (entry.data.size() > kMaxDirectData || location_of(entry) != 0);
}

uint64_t image_offset(std::span<const Entry> entries) {
  uint64_t offset = kHeaderSize + kEntryHeadSize;
  for (const Entry& entry : entries) offset += kEntryHeadSize + padded(direct_part(entry).size());
  return offset;
}

Status write_opening(const Header& header, std::span<const Entry> entries, uint64_t image_size,
                     ByteWriter& out) {
  write_header(header, out);
  uint64_t location = padded(image_offset(entries) + image_size);
  for (const Entry& entry : entries) {
    STILLCODEC_TRY(write_entry(entry, location, out));
    location += padded(indirect_part(entry).size());
  }
  out.u16(kEntryMagic);
  out.u16(kEntryHeadSize);  // Unlike ELEN it counts EMN, so that it hides the SOI that follows.
  out.u32(kEndOfDirectory);
  return out.status();
}

// Each item starts at a multiple of four. The last may be a thumbnail, which ends with the file.
Status write_indirect_data(std::span<const Entry> entries, uint64_t image_size, ByteWriter& out) {
  uint64_t unpadded = image_size;
  for (const Entry& entry : entries) {
    if (!is_indirect(entry)) continue;
    pad(unpadded, out);
    out.put(indirect_part(entry));
    unpadded = indirect_part(entry).size();
    if (shape_of(entry.tag).body == EntryShape::Body::string) pad(std::exchange(unpadded, 0), out);
  }
  return out.status();
}

Status set_resolution(Header& header, const Resolution& resolution) {
  const double one = resolution.unit == Resolution::Unit::aspect ? 1 : 65536;
  const double x = resolution.x * one + 0.5;
  const double y = resolution.y * one + 0.5;
  if (!(x >= 1 && x <= UINT32_MAX && y >= 1 && y <= UINT32_MAX)) {
    return bad_argument("resolution must be above 0, and below 65536 if it has a unit");
  }
  header.resolution_unit = static_cast<uint8_t>(resolution.unit);
  header.horizontal_resolution = static_cast<uint32_t>(x);
  header.vertical_resolution = static_cast<uint32_t>(y);
  return {};
}

}  // namespace stillcodec::spiff
