// Writes the marker segments of T.81 Annex B and T.84 Annex B, with their values as they are.
#pragma once

#include <cstdint>
#include <span>

#include "base/byte_writer.h"
#include "jpeg/syntax/extensions.h"
#include "jpeg/syntax/frame_header.h"
#include "jpeg/syntax/scan_header.h"
#include "jpeg/syntax/tables.h"

namespace stillcodec::jpeg {

inline constexpr size_t kMaxSegmentParameters = 65533;

void write_marker(ByteWriter& out, uint8_t marker);
// The marker and the length of a segment with `parameter_bytes` to follow.
void begin_segment(ByteWriter& out, uint8_t marker, size_t parameter_bytes);
void write_segment(ByteWriter& out, uint8_t marker, Bytes parameters);

// `marker` is frame.type.marker() or kDhp.
void write_frame_header(ByteWriter& out, uint8_t marker, const FrameHeader& frame);
void write_scan_header(ByteWriter& out, const ScanHeader& scan);
void write_restart_interval(ByteWriter& out, uint32_t interval);
void write_expansion(ByteWriter& out, Expansion expansion);

// With 16-bit elements only if one needs them.
void write_quantization_table(ByteWriter& out, uint8_t slot, const QuantizationTable& table);
void write_huffman_table(ByteWriter& out, const HuffmanEntry& entry);
void write_conditioning(ByteWriter& out, std::span<const ConditioningEntry> entries);

void write_version(ByteWriter& out, const Version& version);
void write_tiled_image(ByteWriter& out, const TiledImage& image);
void write_tile_placement(ByteWriter& out, const TilePlacement& placement);
void write_frame_offset(ByteWriter& out, FrameOffset offset);
void write_scan_region(ByteWriter& out, const Rect& region);
void write_registration(ByteWriter& out, Registration registration);
void write_scale_table(ByteWriter& out, uint8_t table);

}  // namespace stillcodec::jpeg
