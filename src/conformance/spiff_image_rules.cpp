#include "conformance/spiff_image_rules.h"

#include "conformance/decoder_warnings.h"
#include "conformance/jbig_rules.h"
#include "conformance/jpeg/stream_checker.h"

namespace stillcodec::conformance {
namespace {

using spiff::Compression;

constexpr const char* kClause = "T.84 F.2.1";

void compare(Report& report, const spiff::Header& header, uint64_t offset, Size size,
             uint32_t components, uint32_t bit_depth) {
  report.expect(
      size == header.size && components == header.components && bit_depth == header.bit_depth,
      kClause, offset,
      "SPIFF says {} x {} with {} component(s) of {} bits, but the data is {} x {} with {} of {}",
      header.size.width, header.size.height, header.components, header.bit_depth, size.width,
      size.height, components, bit_depth);
}

size_t check_uncompressed(Report& report, const spiff::Header& header, Bytes file, size_t begin) {
  const uint64_t stride = header.row_bytes();
  if (stride == 0 ||
      !report.expect((file.size() - begin) / stride >= header.size.height, kClause, file.size(),
                     "the image data ends in row {}", (file.size() - begin) / stride)) {
    return file.size();
  }
  const auto end = static_cast<size_t>(begin + stride * header.size.height);
  const uint32_t padding =
      (1U << (-(header.size.width * header.components * header.bit_depth) & 7)) - 1;
  for (uint64_t last = begin + stride - 1; last < end; last += stride) {
    if (!report.expect((file[static_cast<size_t>(last)] & padding) == 0, kClause, last,
                       "a row is not padded with 0 bits")) {
      break;
    }
  }
  return end;
}

std::optional<Size> check_fax(Report& report, const spiff::Header& header, Bytes file,
                              size_t begin) {
  if (header.size.area() == 0) return std::nullopt;
  const char* clause = header.compression == Compression::mmr  ? "T.6 2.2"
                       : header.compression == Compression::mr ? "T.4 4.2"
                                                               : "T.4 4.1";
  return report_decoder_warnings(report, clause, header, file, begin);
}

}  // namespace

ImageSummary check_image_data(Report& report, const spiff::Header& header, Bytes file, size_t begin,
                              uint64_t described_at, FrameObserver* observer) {
  ImageSummary summary{file.size(), {}};
  if (header.compression > Compression::jpeg) return summary;
  report.format = spiff::format_of(header.compression);
  if (header.compression == Compression::jpeg) {
    TableRules tables(report, false);
    StreamChecker checker(report, tables, observer);
    const StreamSummary& stream = checker.check(file, begin);
    summary = {stream.end, {report.process, stream.scans, stream.extended}};
    report.expect(report.form != Form::tables, kClause, begin, "the JPEG stream has no image");
    if (const auto& frame = stream.header) {
      compare(report, header, described_at, frame->size, frame->component_count, frame->precision);
    }
  } else if (header.compression == Compression::jbig) {
    const JbigSummary stream = check_jbig(report, file, begin);
    summary.end = stream.end;
    if (const auto& last = stream.header) {
      compare(report, header, described_at, last->size, 1, last->planes);
      summary.usage.beyond_t85 = !last->is_for_fax();
    }
  } else if (header.compression == Compression::none) {
    summary.end = check_uncompressed(report, header, file, begin);
  } else if (const std::optional<Size> size = check_fax(report, header, file, begin)) {
    compare(report, header, described_at, *size, header.components, header.bit_depth);
  }
  return summary;
}

}  // namespace stillcodec::conformance
