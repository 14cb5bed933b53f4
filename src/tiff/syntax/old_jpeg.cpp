#include "tiff/syntax/old_jpeg.h"

#include <algorithm>
#include <numeric>

#include "jpeg/syntax/frame_header.h"
#include "jpeg/syntax/scan_header.h"
#include "jpeg/syntax/segment.h"

namespace stillcodec::tiff {
namespace {

using namespace jpeg;

// The tag for the length of a header is often wrong, so it is read as far as it goes.
constexpr uint64_t kFirstGuess = 1024;
constexpr uint64_t kLongestHeader = 1 << 20;

bool starts_with_marker(Bytes bytes) {
  return bytes.size() >= 2 && bytes[0] == 0xFF && bytes[1] >= kSof0;
}

// The offset after the first SOS, or 0.
size_t end_of_header(Bytes stream) {
  for (const Segment& segment : SegmentReader(stream)) {
    if (segment.marker == kSos) return static_cast<size_t>(segment.end());
  }
  return 0;
}

void start_segment(uint8_t marker, uint32_t length, ByteWriter& out) {
  out.u16(0xFF00 | marker);
  out.u16(2 + length);
}

}  // namespace

Status OldJpeg::read(const Directory& directory, const Outline& outline, MemoryBudget& memory) {
  if (outline.samples > components_.size()) {
    return unsupported(directory.range().offset, "an old JPEG has {} components", outline.samples);
  }
  precision_ = static_cast<uint8_t>(outline.bits);
  components_[0].sampling = outline.subsampling;
  restart_interval_ = directory.integer(kJpegRestartInterval, 0);
  // The tags come first, so that the tables of a stream replace theirs.
  STILLCODEC_TRY(read_tags(directory, outline.samples, memory));
  File& file = directory.file();
  for (const uint64_t offset : {directory.pointer(kJpegInterchangeFormat),
                                read_integer(file, directory.header(), outline.offsets, 0, 0)}) {
    if (offset != 0 && header_.length == 0 && starts_with_marker(file.read({offset, 2}))) {
      STILLCODEC_TRY(read_stream(file, offset, memory));
    }
  }
  return tables_.empty() ? malformed(directory.range().offset, "an old JPEG has no tables")
                         : Status();
}

Status OldJpeg::read_stream(File& file, uint64_t offset, MemoryBudget& memory) {
  Bytes stream;
  for (uint64_t length = kFirstGuess; length <= kLongestHeader; length *= 4) {
    stream = file.read({offset, length});
    if (stream.size() < length || end_of_header(stream) != 0) break;
  }
  for (const Segment& segment : SegmentReader(stream)) {
    // Coded data follows a header that has no SOS.
    if (segment.stray_bytes > 16) break;
    if (segment.marker == kDqt || segment.marker == kDht) {
      const auto begin = static_cast<size_t>(segment.offset);
      STILLCODEC_TRY(tables_.append(memory, stream.subspan(begin, 4 + segment.parameters.size())));
    } else if (segment.marker == kDri) {
      STILLCODEC_ASSIGN(restart_interval_, read_count(segment));
    } else if (is_sof(segment.marker)) {
      FrameHeader frame;
      STILLCODEC_TRY(read_frame_header(segment, frame));
      frame_marker_ = segment.marker;
      precision_ = frame.precision;
      for (size_t c = 0; c < std::min(frame.components().size(), components_.size()); ++c) {
        components_[c].sampling = frame.component[c].sampling;
        components_[c].quantization_table = frame.component[c].quantization_table;
      }
    } else if (segment.marker == kSos) {
      ScanHeader scan;
      STILLCODEC_TRY(read_scan_header(segment, scan));
      for (size_t c = 0; c < scan.component_count; ++c) {
        components_[c].huffman_tables =
            scan.component[c].dc_table << 4 | scan.component[c].ac_table;
      }
      // Writers of sequential data often leave these at zero.
      if (FrameType::of(frame_marker_).mode >= Mode::progressive) {
        scan_parameters_ = {scan.spectral_start, scan.spectral_end, scan.low_bit};
      }
      header_ = {offset, segment.end()};
      break;
    }
  }
  return {};
}

Status OldJpeg::read_tags(const Directory& directory, uint32_t samples, MemoryBudget& memory) {
  constexpr uint32_t kLosslessProcess = 14;
  constexpr size_t kLengths = 16;  // BITS
  if (directory.integer(kJpegProc, 1) == kLosslessProcess) {
    frame_marker_ = FrameType{Mode::lossless}.marker();
    scan_parameters_ = {static_cast<uint8_t>(directory.integer(kJpegLosslessPredictors, 1)), 0,
                        static_cast<uint8_t>(directory.integer(kJpegPointTransforms, 0))};
  }
  File& file = directory.file();
  for (uint32_t c = 0; c < samples; ++c) {
    // A component with no tables of its own has those of the one before.
    Component& component = components_[c];
    if (c != 0)
      component = {{}, components_[c - 1].quantization_table, components_[c - 1].huffman_tables};
    if (const uint64_t at = directory.pointer(kJpegQTables, c);
        at != 0 && file.read({at, 64}).size() == 64) {
      STILLCODEC_TRY(add_table(kDqt, c, file.read({at, 64}), memory));
      component.quantization_table = static_cast<uint8_t>(c);
    }
    for (const uint32_t is_ac : {0U, 1U}) {
      const uint64_t at = directory.pointer(is_ac != 0 ? kJpegAcTables : kJpegDcTables, c);
      const Bytes counts = file.read({at, at != 0 ? kLengths : 0});
      const size_t length = std::accumulate(counts.begin(), counts.end(), kLengths);
      if (at == 0 || length > kLengths + 256 || file.read({at, length}).size() < length) continue;
      STILLCODEC_TRY(add_table(kDht, is_ac << 4 | c, file.read({at, length}), memory));
      component.huffman_tables = is_ac != 0 ? (component.huffman_tables & 0xF0) | c
                                            : (component.huffman_tables & 0x0F) | c << 4;
    }
  }
  return {};
}

Status OldJpeg::add_table(uint8_t marker, uint32_t slot, Bytes table, MemoryBudget& memory) {
  ByteWriter out(memory);
  start_segment(marker, 1 + static_cast<uint32_t>(table.size()), out);
  out.u8(slot);
  out.put(table);
  STILLCODEC_TRY(out.status());
  return tables_.append(memory, out.pending());
}

void OldJpeg::write_stream(Bytes chunk, uint64_t offset, Size size, uint32_t first_component,
                           uint32_t count, ByteWriter& out) const {
  // A chunk may start anywhere in the header, or with a marker that is its own.
  if (offset >= header_.offset && offset < data_offset()) {
    chunk = chunk.subspan(std::min(chunk.size(), static_cast<size_t>(data_offset() - offset)));
  } else if (starts_with_marker(chunk)) {
    chunk = chunk.subspan(is_rst(chunk[1]) ? 2 : end_of_header(chunk));
  }
  const auto components = std::span(components_).subspan(first_component, count);
  out.u16(0xFF00 | kSoi);
  out.put(tables_.span());
  start_segment(kDri, 2, out);
  out.u16(restart_interval_);

  start_segment(frame_marker_, 6 + 3 * count, out);
  out.u8(precision_);
  out.u16(size.height);
  out.u16(size.width);
  out.u8(count);
  for (uint32_t c = 0; c < count; ++c) {
    out.u8(c);
    out.u8(components[c].sampling.horizontal << 4 | components[c].sampling.vertical);
    out.u8(components[c].quantization_table);
  }
  start_segment(kSos, 4 + 2 * count, out);
  out.u8(count);
  for (uint32_t c = 0; c < count; ++c) out.u16(c << 8 | components[c].huffman_tables);
  out.put(scan_parameters_);
  out.put(chunk);
  out.u16(0xFF00 | kEoi);
}

}  // namespace stillcodec::tiff
