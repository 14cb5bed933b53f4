#include "jpeg/syntax/segment.h"

#include <algorithm>
#include <utility>

#include "jpeg/syntax/markers.h"

namespace stillcodec::jpeg {

Status Segment::check_length(const ByteReader& used) const {
  if (!used.overrun()) return {};
  return malformed(offset, "the {} segment is too short for its parameters", marker_name(marker));
}

std::optional<Segment> SegmentScanner::next(InputWindow& input) {
  Bytes bytes = input.bytes();
  for (; bytes.size() >= 2; bytes = input.bytes()) {
    const bool fill = bytes[0] == 0xFF && bytes[1] == 0xFF;
    if (bytes[0] == 0xFF && !fill && bytes[1] != 0 && !is_reserved(bytes[1])) break;
    // The last byte always stays, so that the position does not depend on how the input was cut.
    const size_t skipped = std::find(bytes.begin() + 1, bytes.end() - 1, 0xFF) - bytes.begin();
    if (!fill) {
      if (stray_bytes_ == 0) stray_offset_ = input.offset();
      stray_bytes_ += skipped;
    }
    input.consume(skipped);
  }
  if (bytes.size() < 2) return std::nullopt;

  Segment segment;
  segment.marker = bytes[1];
  segment.offset = input.offset();
  size_t size = 2;
  if (!stands_alone(segment.marker)) {
    if (bytes.size() < 4) return std::nullopt;
    const size_t length = ByteReader(bytes.subspan(2)).u16();
    segment.bad_length = length < 2;
    size += std::max<size_t>(length, 2);
    if (bytes.size() < size) return std::nullopt;
    segment.parameters = bytes.subspan(4, size - 4);
  }
  segment.stray_bytes = std::exchange(stray_bytes_, 0);
  segment.stray_offset = stray_offset_;
  input.consume(size);
  return segment;
}

}  // namespace stillcodec::jpeg
