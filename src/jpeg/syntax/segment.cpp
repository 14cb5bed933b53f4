#include "jpeg/syntax/segment.h"

#include <algorithm>
#include <utility>

#include "jpeg/syntax/tiff.h"

namespace stillcodec::jpeg {
namespace {

// How far to look for the end of a thumbnail and the segment after it. Each is at most 64 KiB, and
// a further 64 KiB allows for the rest of the EXIF data between them.
constexpr size_t kThumbnailSearch = size_t{3} << 16;

// Whether `bytes` are an EXIF segment in all but their marker. Nothing if they are too few to tell.
std::optional<bool> is_damaged_exif(Bytes bytes, bool complete) {
  constexpr std::string_view kSignature{"Exif\0\0", 6};
  if (bytes[0] == 0xFF && is_metadata(bytes[1])) return false;
  ByteReader reader(bytes);
  reader.take(4);
  const Bytes signature = reader.take(kSignature.size());
  if (!std::equal(signature.begin(), signature.end(), kSignature.begin())) return false;
  if (reader.remaining() < 4 && !complete) return std::nullopt;
  return has_tiff_header(reader.rest());
}

}  // namespace

Status Segment::check_length(const ByteReader& used) const {
  if (!used.overrun()) return {};
  return malformed(offset, "the {} segment is too short for its parameters", marker_name(marker));
}

std::optional<Segment> SegmentScanner::next(InputWindow& input) {
  ByteReader reader(input.bytes(), input.offset());
  const std::optional<Segment> segment = next(reader, input.closed());
  input.consume(input.size() - reader.remaining());
  return segment;
}

std::optional<Segment> SegmentScanner::next(ByteReader& input, bool complete) {
  const Found found = find_marker(input, complete);
  if (found == Found::nothing) return std::nullopt;

  Segment segment;
  segment.bad_marker = found == Found::damaged_exif;
  ByteReader reader = input;
  segment.offset = reader.offset();
  const auto code = static_cast<uint8_t>(reader.u16());
  segment.marker = segment.bad_marker ? uint8_t{kApp1} : code;
  if (!stands_alone(segment.marker)) {
    const size_t length = reader.u16();
    segment.bad_length = length < 2;
    segment.parameters = reader.take(std::max<size_t>(length, 2) - 2);
    if (reader.overrun()) return std::nullopt;
  }
  segment.stray_bytes = std::exchange(stray_bytes_, 0);
  segment.stray_offset = stray_offset_;
  if (segment.marker == kSoi && part_ == Part::before_soi) part_ = Part::header;
  if (segment.marker == kSos) part_ = Part::scans;
  input = reader;
  return segment;
}

SegmentScanner::Found SegmentScanner::find_marker(ByteReader& input, bool complete) {
  for (Bytes bytes = input.rest(); bytes.size() >= 2; bytes = input.rest()) {
    if (part_ == Part::header && stray_bytes_ == 0) {
      const std::optional<bool> damaged = is_damaged_exif(bytes, complete);
      if (!damaged) break;
      if (*damaged) return Found::damaged_exif;
    }
    const uint8_t code = bytes[0] == 0xFF ? bytes[1] : 0;
    if (code == 0xFF) {
      input.take(1);  // A fill byte.
    } else if (code == 0 || is_reserved(code)) {
      // The last byte always stays, so that the position does not depend on how the input was cut.
      pass_over(input, std::find(bytes.begin() + 1, bytes.end() - 1, 0xFF) - bytes.begin());
    } else if (code == kSoi && part_ == Part::header && thumbnail_searches_left_ != 0) {
      if (bytes.size() < kThumbnailSearch && !complete) break;
      --thumbnail_searches_left_;
      const size_t length =
          length_of_thumbnail(bytes.first(std::min(bytes.size(), kThumbnailSearch)));
      if (length == 0) return Found::marker;
      pass_over(input, length);
    } else {
      return Found::marker;
    }
  }
  return Found::nothing;
}

void SegmentScanner::pass_over(ByteReader& input, size_t count) {
  if (stray_bytes_ == 0) stray_offset_ = input.offset();
  stray_bytes_ += input.take(count).size();
}

// `bytes` start at a second SOI. It opens a thumbnail if it has its own EOI within the size of a
// segment, and the segments of the file go on after that. Otherwise this gives 0.
size_t SegmentScanner::length_of_thumbnail(Bytes bytes) {
  SegmentScanner scanner;
  scanner.part_ = Part::scans;
  ByteReader reader(bytes);
  size_t length = 0;
  bool inside = false;
  while (const std::optional<Segment> segment = scanner.next(reader, true)) {
    if (!inside && !stands_alone(segment->marker)) return length <= UINT16_MAX ? length : 0;
    if (segment->marker == kEoi && length == 0) length = static_cast<size_t>(reader.offset());
    inside = segment->marker == kSoi || (inside && segment->marker != kEoi);
  }
  return 0;
}

std::optional<Segment> SegmentReader::next() {
  if (ended_) return std::nullopt;
  const std::optional<Segment> segment = scanner_.next(input_, true);
  ended_ = !segment || segment->marker == kEoi;
  return segment;
}

std::optional<size_t> find_end_of_image(Bytes stream) {
  for (const Segment& segment : SegmentReader(stream)) {
    if (segment.marker == kEoi) return static_cast<size_t>(segment.end());
  }
  return std::nullopt;
}

}  // namespace stillcodec::jpeg
