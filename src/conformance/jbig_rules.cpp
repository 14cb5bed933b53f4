#include "conformance/jbig_rules.h"

#include <algorithm>

#include "conformance/decoder_warnings.h"
#include "jbig/syntax/segment.h"
#include "jbig/syntax/stripe_order.h"

namespace stillcodec::conformance {
namespace {

using jbig::Marker;

constexpr const char* kHeaderClause = "T.82 6.2.2";

// Returns whether the stripes can be counted.
bool check_header(Report& report, const jbig::Header& header, size_t offset) {
  const auto expect = [&](bool holds, size_t field, const char* message) {
    return report.expect(holds, kHeaderClause, offset + field, message);
  };
  bool sound = expect(header.first_layer <= header.last_layer, 0, "the first layer DL is above D");
  sound &= expect(header.planes != 0, 2, "the number of planes P is 0");
  expect(header.fill == 0, 3, "the fill byte is not 0");
  sound &= expect(header.size.width != 0, 4, "the width XD is 0");
  sound &= expect(header.size.height != 0, 8, "the height YD is 0");
  sound &= expect(header.stripe_height != 0, 12, "the stripe height L0 is 0");
  expect(header.max_offset_x <= 127, 16, "MX is above 127");
  expect(header.order <= 15, 18, "a fill bit of the order byte is set");
  expect(header.options <= 127, 19, "the fill bit of the options byte is set");
  return sound && report.add("T.82 6.2.4", jbig::check_parameters(header, offset));
}

// The data of one BIE.
class EntityChecker {
 public:
  EntityChecker(Report& report, jbig::Header& header)
      : report_(report), header_(header), order_(header) {}

  // Returns where it ends.
  size_t check(Bytes file, size_t offset) {
    while (!report_.stopped()) {
      const std::optional<jbig::Segment> segment = jbig::read_segment(file.subspan(offset));
      const bool floats =
          segment && (segment->marker == Marker::comment || segment->marker == Marker::new_length);
      const bool spare = segment && segment->ends_stripe() && expects_spare_end_;
      if (order_.finished() && !floats && !spare) break;
      const uint64_t size = !segment
                                ? UINT64_MAX
                                : uint64_t{segment->size} +
                                      (segment->marker == Marker::comment ? segment->number : 0);
      if (size > file.size() - offset) {
        report_.add(
            floats ? "T.82 6.2.6.3" : "T.82 6.2.4", floats ? offset : file.size(),
            floats ? "the data ends inside a comment" : "the data ends in stripe {} of layer {}",
            order_.stripe(), order_.layer());
        return file.size();
      }
      if (segment->marker == Marker::abort) {
        report_.add("T.82 6.2.5", offset, "ABORT ends the data before the image is complete");
        return file.size();
      }
      expects_spare_end_ = false;
      if (!spare) take(*segment, file, offset);
      offset += static_cast<size_t>(size);
    }
    report_.expect(!expects_spare_end_, "T.82 6.2.6.2", offset,
                   "a NEWLEN after the last stripe must be followed by SDNORM or SDRST");
    return offset;
  }

 private:
  void take(const jbig::Segment& segment, Bytes file, size_t offset) {
    if (segment.marker == Marker::data) {
      inside_stripe_ = true;
    } else if (segment.ends_stripe()) {
      inside_stripe_ = false;
      last_stripe_ = order_.stripe();
      last_move_.reset();
      order_.next();
    } else if (segment.marker == Marker::reserved || segment.marker > Marker::comment) {
      report_.add(segment.marker == Marker::reserved ? "T.82 6.2.7" : "T.82 6.2.5", offset,
                  "marker {} is reserved or undefined", Hex{0xFF00U | file[offset + 1]});
    } else {
      report_.expect(!inside_stripe_, "T.82 6.2.6", offset, "a floating marker is inside a stripe");
      if (segment.marker == Marker::move) check_move(segment, offset);
      if (segment.marker == Marker::new_length) check_new_length(segment.number, offset);
    }
  }

  void check_move(const jbig::Segment& segment, size_t offset) {
    const uint32_t layer = order_.layer();
    const uint64_t rows = uint64_t{header_.stripe_height} << std::min(layer, 32U);
    report_.expect(segment.number < rows, "T.82 6.2.6.1", offset + 2,
                   "ATMOVE names line {} of a stripe that has {}", segment.number, rows);
    report_.expect(!last_move_ || segment.number > *last_move_, "T.82 6.2.6.1", offset + 2,
                   "ATMOVE names a line at or above that of the one before it");
    last_move_ = segment.number;
    report_.expect(jbig::is_allowed(segment.offset, header_, layer), "T.82 6.7.3", offset + 6,
                   "the adaptive pixel cannot go to {}, {}", segment.offset.x, segment.offset.y);
  }

  void check_new_length(uint32_t height, size_t offset) {
    const auto expect = [&](bool holds, size_t at, const char* message) {
      return report_.expect(holds, "T.82 6.2.6.2", offset + at, message);
    };
    expect(header_.has(jbig::kVariableLength), 0, "NEWLEN comes without VLENGTH in the header");
    expect(!std::exchange(has_new_length_, true), 0, "NEWLEN comes a second time");
    if (!expect(height != 0 && height <= header_.size.height, 2,
                "NEWLEN must give a height from 1 to that of the header")) {
      return;
    }
    const bool between =
        !inside_stripe_ && last_stripe_ && (order_.finished() || order_.stripe() != *last_stripe_);
    header_.size.height = height;
    const uint32_t stripes = header_.stripe_count();
    expect(!last_stripe_ || *last_stripe_ < stripes, 2,
           "NEWLEN removes a stripe that has been coded");
    order_.limit_stripes(stripes);
    expects_spare_end_ = between && *last_stripe_ + 1 >= stripes;
  }

  Report& report_;
  jbig::Header& header_;
  jbig::StripeOrder order_;
  std::optional<uint32_t> last_stripe_;
  std::optional<uint32_t> last_move_;
  bool inside_stripe_ = false;
  bool has_new_length_ = false;
  bool expects_spare_end_ = false;
};

}  // namespace

JbigSummary check_jbig(Report& report, Bytes file, size_t begin) {
  JbigSummary summary{std::nullopt, file.size()};
  if (!report.expect(file.size() - begin >= jbig::kHeaderSize, kHeaderClause, file.size(),
                     "the data ends inside its header")) {
    return summary;
  }
  const size_t findings = report.findings().size();
  for (size_t offset = begin; file.size() - offset >= jbig::kHeaderSize; offset = summary.end) {
    jbig::Header header = jbig::read_header(file.subspan(offset));
    if (summary.header && !header.continues(*summary.header)) break;
    summary.end = file.size();
    if (!check_header(report, header, offset)) break;
    const size_t size =
        jbig::kHeaderSize + (header.has_table() ? sizeof(jbig::PredictionTable) : 0);
    if (!report.expect(size <= file.size() - offset, kHeaderClause, file.size(),
                       "the data ends inside DPTABLE")) {
      break;
    }
    for (size_t at = offset + jbig::kHeaderSize; at < offset + size; ++at) {
      if (!report.expect((file[at] & file[at] >> 1 & 0x55) == 0, "T.82 6.6", at,
                         "DPTABLE has an entry of 3, but each must be 0 to 2")) {
        break;
      }
    }
    summary.end = EntityChecker(report, header).check(file, offset + size);
    summary.header = header;
  }
  if (report.findings().size() == findings) {
    spiff::Header coding;
    coding.compression = spiff::Compression::jbig;
    report_decoder_warnings(report, "T.82 6.8", coding, file.first(summary.end), begin);
  }
  return summary;
}

bool resembles_jbig(Bytes file) {
  if (file.size() < jbig::kHeaderSize + 2) return false;
  const std::optional<jbig::Segment> last = jbig::read_segment(file.last(2));
  return last && last->ends_stripe() && file[1] < 32 && file[4] == 0;
}

}  // namespace stillcodec::conformance
