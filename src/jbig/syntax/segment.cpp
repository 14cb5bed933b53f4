#include "jbig/syntax/segment.h"

#include <algorithm>
#include <cstdlib>

#include "base/byte_reader.h"
#include "base/simd.h"

namespace stillcodec::jbig {
namespace {

uint32_t size_of(Marker marker) {
  if (marker == Marker::move) return 8;
  return marker == Marker::new_length || marker == Marker::comment ? 6 : 2;
}

uint32_t coded_length(Bytes bytes) {
  constexpr size_t kLongestPiece = 4096;
  const size_t end = std::min(bytes.size(), kLongestPiece);
  const v128_t escapes = wasm_i8x16_splat(-1);
  size_t at = 0;
  while (at < end) {
    if (end - at >= 16 && !wasm_v128_any_true(wasm_i8x16_eq(wasm_v128_load(&bytes[at]), escapes))) {
      at += 16;
      continue;
    }
    while (at < end && bytes[at] != kEscape) ++at;
    if (at + 1 >= end || bytes[at + 1] != 0) break;
    at += 2;
  }
  return static_cast<uint32_t>(at);
}

}  // namespace

std::optional<Segment> read_segment(Bytes bytes) {
  Segment segment;
  segment.size = coded_length(bytes);
  if (segment.size != 0) return segment;
  if (bytes.size() < 2) return std::nullopt;

  segment.marker = static_cast<Marker>(bytes[1]);
  segment.size = size_of(segment.marker);
  if (bytes.size() < segment.size) return std::nullopt;
  if (segment.size >= 6) segment.number = ByteReader(bytes.subspan(2)).u32();
  if (segment.size == 8) segment.offset = {static_cast<int8_t>(bytes[6]), bytes[7]};
  return segment;
}

void write_segment(const Segment& segment, ByteWriter& out) {
  const uint32_t size = size_of(segment.marker);
  out.put(std::array{kEscape, static_cast<uint8_t>(segment.marker)});
  if (size >= 6) out.u32(segment.number);
  if (size == 8) out.put(std::array{static_cast<uint8_t>(segment.offset.x), segment.offset.y});
}

bool is_allowed(Offset offset, const Header& header, uint32_t layer) {
  if (offset == Offset{}) return true;
  if (std::abs(offset.x) > header.max_offset_x || offset.y > header.max_offset_y) return false;

  // Each row of a template is one span of offsets (Figures 14 to 16).
  const auto outside = [&](int right, int left) { return offset.x < right || offset.x > left; };
  const bool two_lines = layer == 0 && header.has(kTwoLineTemplate);
  switch (offset.y) {
    case 0:
      return offset.x > (two_lines ? 4 : 2);
    case 1:
      return outside(-1, layer != 0 ? 0 : two_lines ? 3 : 2);
    case 2:
      return two_lines || (layer != 0 ? outside(0, 0) : outside(-1, 1));
    default:
      return true;
  }
}

}  // namespace stillcodec::jbig
