#include "wrap/spiff_container.h"

#include <algorithm>

#include "jbig/syntax/header.h"
#include "jpeg/syntax/application.h"
#include "jpeg/syntax/extensions.h"
#include "jpeg/syntax/frame_header.h"
#include "jpeg/syntax/segment.h"
#include "spiff/whole_file.h"
#include "wrap/restated_tables.h"

namespace stillcodec {
namespace {

// Takes the size, components and depth from DTI, DHP, SOFn and DNL, whichever speaks first.
Result<spiff::Usage> describe_jpeg(Bytes stream, spiff::Header& header) {
  spiff::Usage usage;
  jpeg::FrameHeader frame;
  std::optional<Size> tiled_size;
  bool hierarchical = false;
  for (const jpeg::Segment& segment : jpeg::SegmentReader(stream)) {
    const uint8_t marker = segment.marker;
    usage.scans += marker == jpeg::kSos ? 1 : 0;
    usage.extensions |= marker == jpeg::kVer;
    hierarchical |= marker == jpeg::kDhp;
    if ((jpeg::is_sof(marker) || marker == jpeg::kDhp) && frame.component_count == 0) {
      STILLCODEC_TRY(jpeg::read_frame_header(segment, frame));
    } else if (marker == jpeg::kDnl &&
               (!hierarchical || segment.reader().u16() > frame.size.height)) {
      frame.size.height = segment.reader().u16();
    } else if (marker == jpeg::kDti) {
      STILLCODEC_ASSIGN(const jpeg::TiledImage image, jpeg::read_tiled_image(segment));
      tiled_size = {ceil_div(image.grid.width, std::max(image.scale.width, 1U)),
                    ceil_div(image.grid.height, std::max(image.scale.height, 1U))};
    }
  }
  header.size = tiled_size.value_or(frame.size);
  header.components = frame.component_count;
  header.bit_depth = frame.precision;
  if (usage.scans == 0 || header.size.area() == 0) {
    return malformed(0, "the JPEG stream has no image");
  }
  if (!hierarchical && frame.precision == 8 && !frame.type.arithmetic) {
    usage.process = frame.type.mode == jpeg::Mode::baseline ? spiff::kBaseline
                    : frame.type.progressive()              ? spiff::kFullProgression
                                                            : 0;
  }
  return usage;
}

Status write_framed(MemoryBudget& memory, const spiff::Header& header, Bytes stream,
                    const SpiffOptions& options, const JpegIndex& index, const spiff::Usage& usage,
                    ByteWriter& out) {
  SpiffFrame frame(memory);
  STILLCODEC_TRY(frame.plan(header, options, index, usage, stream.size()));
  STILLCODEC_TRY(frame.write_opening(out));
  out.put(stream);
  return frame.write_closing(out);
}

}  // namespace

Status wrap_in_spiff(MemoryBudget& memory, spiff::Header header, Bytes stream,
                     const SpiffOptions& options, ByteWriter& out) {
  JpegIndex index;
  if (header.compression != spiff::Compression::jpeg) {
    spiff::Usage usage;
    usage.beyond_t85 = header.compression == spiff::Compression::jbig &&
                       stream.size() >= jbig::kHeaderSize &&
                       !jbig::read_header(stream).is_for_fax();
    return write_framed(memory, header, stream, options, index, usage, out);
  }
  STILLCODEC_ASSIGN(const spiff::Usage usage, describe_jpeg(stream, header));
  const std::optional<size_t> end = jpeg::find_end_of_image(stream);
  if (!end) return truncated(stream.size(), "the JPEG stream has no EOI");
  stream = stream.first(*end);

  ByteWriter restated(memory);
  if (spiff::has_entry(options.entries, spiff::kScanIndex) && !has_independent_scans(stream)) {
    STILLCODEC_TRY(restate_tables(stream, restated));
    stream = restated.pending();
  }
  STILLCODEC_TRY(index_jpeg(memory, stream, index));
  return write_framed(memory, header, stream, options, index, usage, out);
}

Result<Bytes> image_data_of(MemoryBudget& memory, Bytes file) {
  if (!spiff::has_signature(file)) return unrecognized(0, "the input is not a SPIFF file");
  Buffer<spiff::Entry> entries;
  Result<size_t> end = spiff::read_directory(memory, file, entries);
  // A directory that lacks EOD ends at the SOI of the image.
  const bool lacks_end = !end.ok() && end.problem().code == ErrorCode::malformed;
  const size_t begin = lacks_end ? static_cast<size_t>(end.problem().offset) : end.value();
  if (!lacks_end || !starts_with(file.subspan(begin), "\xFF\xD8"))
    STILLCODEC_TRY(end.take_status());
  const Bytes data = file.first(spiff::item_end(entries.span(), begin, file.size())).subspan(begin);
  const spiff::Header header = spiff::read_header(file);
  if (header.compression != spiff::Compression::jpeg) return data;
  return data.first(jpeg::find_end_of_image(data).value_or(data.size()));
}

Status drop_irregular_header(Bytes file, ByteWriter& out) {
  jpeg::SegmentReader reader(file, 2);
  reader.next();
  out.put(file.first(2));
  out.put(reader.rest());
  return out.status();
}

Status state_inverted_ink(Bytes stream, ByteWriter& out) {
  ByteReader reader(stream);
  out.put(reader.take(2));
  if (!jpeg::find_application(stream, jpeg::Application::Kind::adobe)) {
    jpeg::write_adobe(out, jpeg::AdobeTransform::none);
  }
  out.put(reader.rest());
  return out.status();
}

}  // namespace stillcodec
