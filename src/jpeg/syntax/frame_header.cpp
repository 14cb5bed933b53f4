#include "jpeg/syntax/frame_header.h"

#include <algorithm>

namespace stillcodec::jpeg {

Sampling FrameHeader::max_sampling() const {
  Sampling max;
  for (const FrameComponent& each : components()) {
    max.horizontal = std::max(max.horizontal, each.sampling.horizontal);
    max.vertical = std::max(max.vertical, each.sampling.vertical);
  }
  return max;
}

Status read_frame_header(const Segment& segment, FrameHeader& frame) {
  ByteReader reader = segment.reader();
  frame.type = is_sof(segment.marker) ? FrameType::of(segment.marker) : FrameType{};
  frame.precision = reader.u8();
  frame.size.height = reader.u16();
  frame.size.width = reader.u16();
  frame.component_count = reader.u8();
  for (FrameComponent& component : std::span(frame.component).first(frame.component_count)) {
    component.id = reader.u8();
    const uint8_t factors = reader.u8();
    component.sampling = {static_cast<uint8_t>(factors >> 4), static_cast<uint8_t>(factors & 15)};
    component.quantization_table = reader.u8();
  }
  return segment.check_length(reader);
}

Status check_decodable(const FrameHeader& frame, const Segment& segment) {
  const uint64_t offset = segment.offset;
  const char* name = marker_name(segment.marker);
  const bool dct = segment.marker != kDhp && !frame.type.lossless();
  if (dct ? frame.precision != 8 && frame.precision != 12
          : frame.precision < 2 || frame.precision > 16) {
    return malformed(offset, "{} gives a precision of {} bits, but must give {}", name,
                     frame.precision, dct ? "8 or 12" : "2 to 16");
  }
  if (frame.size.width == 0) return malformed(offset, "{} gives a width of 0", name);
  if (frame.component_count == 0) return malformed(offset, "{} has no components", name);
  for (const FrameComponent& component : frame.components()) {
    const auto [horizontal, vertical] = component.sampling;
    if (horizontal < 1 || horizontal > 4 || vertical < 1 || vertical > 4) {
      return malformed(offset, "component {} has sampling factors {} x {}, but each must be 1 to 4",
                       component.id, horizontal, vertical);
    }
    if (dct && component.quantization_table > 3) {
      return malformed(offset, "component {} names quantization table {}, but the last is 3",
                       component.id, component.quantization_table);
    }
  }
  return {};
}

Result<uint32_t> read_count(const Segment& segment) {
  ByteReader reader = segment.reader();
  const uint32_t count = reader.u16();
  STILLCODEC_TRY(segment.check_length(reader));
  return count;
}

Result<Expansion> read_expansion(const Segment& segment) {
  ByteReader reader = segment.reader();
  const uint8_t both = reader.u8();
  STILLCODEC_TRY(segment.check_length(reader));
  if ((both & 0xEE) != 0) {
    return malformed(segment.offset, "EXP gives {} and {}, but each must be 0 or 1", both >> 4,
                     both & 15);
  }
  return Expansion{static_cast<uint8_t>(both >> 4), static_cast<uint8_t>(both & 15)};
}

}  // namespace stillcodec::jpeg
