#include "jpeg/syntax/write_segments.h"

#include <algorithm>

#include "jpeg/syntax/zigzag.h"

namespace stillcodec::jpeg {
namespace {

void write_nibbles(ByteWriter& out, uint32_t high, uint32_t low) { out.u8(high << 4 | low); }

}  // namespace

void write_marker(ByteWriter& out, uint8_t marker) { out.u16(0xFF00U | marker); }

void begin_segment(ByteWriter& out, uint8_t marker, size_t parameter_bytes) {
  write_marker(out, marker);
  out.u16(static_cast<uint32_t>(parameter_bytes + 2));
}

void write_segment(ByteWriter& out, uint8_t marker, Bytes parameters) {
  begin_segment(out, marker, parameters.size());
  out.put(parameters);
}

void write_frame_header(ByteWriter& out, uint8_t marker, const FrameHeader& frame) {
  begin_segment(out, marker, 6 + 3 * frame.components().size());
  out.u8(frame.precision);
  out.u16(frame.size.height);
  out.u16(frame.size.width);
  out.u8(frame.component_count);
  for (const FrameComponent& component : frame.components()) {
    out.u8(component.id);
    write_nibbles(out, component.sampling.horizontal, component.sampling.vertical);
    out.u8(marker == kDhp || frame.type.lossless() ? 0 : component.quantization_table);
  }
}

void write_scan_header(ByteWriter& out, const ScanHeader& scan) {
  begin_segment(out, kSos, 4 + 2 * scan.components().size());
  out.u8(scan.component_count);
  for (const ScanComponent& component : scan.components()) {
    out.u8(component.id);
    write_nibbles(out, component.dc_table, component.ac_table);
  }
  out.u8(scan.spectral_start);
  out.u8(scan.spectral_end);
  write_nibbles(out, scan.high_bit, scan.low_bit);
}

void write_restart_interval(ByteWriter& out, uint32_t interval) {
  begin_segment(out, kDri, 2);
  out.u16(interval);
}

void write_expansion(ByteWriter& out, Expansion expansion) {
  begin_segment(out, kExp, 1);
  write_nibbles(out, expansion.horizontal, expansion.vertical);
}

void write_quantization_table(ByteWriter& out, uint8_t slot, const QuantizationTable& table) {
  const bool wide = *std::max_element(table.begin(), table.end()) > 255;
  begin_segment(out, kDqt, wide ? 129 : 65);
  write_nibbles(out, wide ? 1 : 0, slot);
  for (const uint8_t index : kZigzag) {
    if (wide) out.u8(table[index] >> 8);
    out.u8(table[index]);
  }
}

void write_huffman_table(ByteWriter& out, const HuffmanEntry& entry) {
  const size_t symbol_count = entry.spec.symbol_count();
  begin_segment(out, kDht, 17 + symbol_count);
  write_nibbles(out, entry.table_class, entry.slot);
  out.put(entry.spec.counts);
  out.put({entry.spec.symbols.data(), symbol_count});
}

void write_conditioning(ByteWriter& out, std::span<const ConditioningEntry> entries) {
  begin_segment(out, kDac, 2 * entries.size());
  for (const ConditioningEntry& entry : entries) {
    write_nibbles(out, entry.table_class, entry.slot);
    out.u8(entry.value);
  }
}

void write_version(ByteWriter& out, const Version& version) {
  write_segment(out, kVer,
                std::array{version.major, version.revision, version.process, version.extensions});
}

void write_tiled_image(ByteWriter& out, const TiledImage& image) {
  begin_segment(out, kDti, 13);
  out.u8(image.type);
  out.u16(image.scale.height);
  out.u16(image.scale.width);
  out.u32(image.grid.height);
  out.u32(image.grid.width);
}

void write_tile_placement(ByteWriter& out, const TilePlacement& placement) {
  begin_segment(out, kDtt, 16);
  out.u32(placement.scale.height);
  out.u32(placement.scale.width);
  out.u32(placement.y);
  out.u32(placement.x);
}

void write_frame_offset(ByteWriter& out, FrameOffset offset) {
  begin_segment(out, kSrf, 4);
  out.u16(offset.y);
  out.u16(offset.x);
}

void write_scan_region(ByteWriter& out, const Rect& region) {
  begin_segment(out, kSrs, 8);
  out.u16(region.y);
  out.u16(region.x);
  out.u16(region.height);
  out.u16(region.width);
}

void write_registration(ByteWriter& out, Registration registration) {
  begin_segment(out, kDcr, 2);
  out.u8(registration.id);
  write_nibbles(out, registration.y, registration.x);
}

void write_scale_table(ByteWriter& out, uint8_t table) { write_segment(out, kDqs, {&table, 1}); }

}  // namespace stillcodec::jpeg
