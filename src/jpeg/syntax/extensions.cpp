#include "jpeg/syntax/extensions.h"

namespace stillcodec::jpeg {

Result<Version> read_version(const Segment& segment) {
  ByteReader reader = segment.reader();
  Version version;
  version.major = reader.u8();
  version.revision = reader.u8();
  version.process = reader.u8();
  if (version.major >= 1) version.extensions = reader.u8();
  STILLCODEC_TRY(segment.check_length(reader));
  return version;
}

Result<TiledImage> read_tiled_image(const Segment& segment) {
  ByteReader reader = segment.reader();
  TiledImage image;
  image.type = reader.u8();
  image.scale.height = reader.u16();
  image.scale.width = reader.u16();
  image.grid.height = reader.u32();
  image.grid.width = reader.u32();
  STILLCODEC_TRY(segment.check_length(reader));
  return image;
}

Result<TilePlacement> read_tile_placement(const Segment& segment) {
  ByteReader reader = segment.reader();
  TilePlacement tile;
  tile.scale.height = reader.u32();
  tile.scale.width = reader.u32();
  tile.y = reader.u32();
  tile.x = reader.u32();
  STILLCODEC_TRY(segment.check_length(reader));
  return tile;
}

Result<FrameOffset> read_frame_offset(const Segment& segment) {
  ByteReader reader = segment.reader();
  FrameOffset offset;
  offset.y = reader.u16();
  offset.x = reader.u16();
  STILLCODEC_TRY(segment.check_length(reader));
  return offset;
}

Result<Rect> read_scan_region(const Segment& segment) {
  ByteReader reader = segment.reader();
  Rect region;
  region.y = reader.u16();
  region.x = reader.u16();
  region.height = reader.u16();
  region.width = reader.u16();
  STILLCODEC_TRY(segment.check_length(reader));
  return region;
}

Result<Registration> read_registration(const Segment& segment) {
  ByteReader reader = segment.reader();
  const uint8_t id = reader.u8();
  const uint8_t both = reader.u8();
  STILLCODEC_TRY(segment.check_length(reader));
  return Registration{id, static_cast<uint8_t>(both & 15), static_cast<uint8_t>(both >> 4)};
}

Result<uint8_t> read_scale_table(const Segment& segment) {
  ByteReader reader = segment.reader();
  const uint8_t table = reader.u8();
  STILLCODEC_TRY(segment.check_length(reader));
  return table;
}

}  // namespace stillcodec::jpeg
