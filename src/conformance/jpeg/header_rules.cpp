#include "conformance/jpeg/header_rules.h"

#include <bitset>

#include "conformance/jpeg/segment_length.h"
#include "jpeg/syntax/tables.h"

namespace stillcodec::conformance {
namespace {

constexpr const char* kFrameClause = "T.81 B.2.2";
constexpr const char* kScanClause = "T.81 B.2.3";

bool check_range(Report& report, const char* clause, uint64_t offset, const char* name,
                 uint32_t value, uint32_t min, uint32_t max) {
  if (value >= min && value <= max) return true;
  report.add(clause, offset,
             min == max ? "{} is {}, but must be {} here" : "{} is {}, but must be {} to {} here",
             name, value, min, max);
  return false;
}

bool check_precision(Report& report, const jpeg::Segment& segment, const jpeg::FrameHeader& frame) {
  const uint64_t offset = segment.offset + 4;
  const uint32_t bits = frame.precision;
  if (segment.marker == jpeg::kDhp || frame.type.lossless()) {
    return check_range(report, kFrameClause, offset, "the precision P", bits, 2, 16);
  }
  const bool usable = bits == 8 || bits == 12;
  const bool baseline = frame.type.mode == jpeg::Mode::baseline;
  report.expect(baseline ? bits == 8 : usable, kFrameClause, offset,
                "the precision P is {}, but must be {} here", bits, baseline ? "8" : "8 or 12");
  return usable;
}

bool check_selectors(Report& report, const jpeg::Segment& segment, const jpeg::FrameHeader& frame,
                     jpeg::ScanHeader& scan) {
  const uint32_t last_table = frame.type.mode == jpeg::Mode::baseline ? 1 : 3;
  bool sound = true;
  for (size_t j = 0; j < scan.component_count; ++j) {
    const uint64_t offset = segment.offset + 5 + 2 * j;
    jpeg::ScanComponent& component = scan.component[j];
    jpeg::ScanHeader alone{1, {component}};
    const uint32_t next = j == 0 ? 0 : scan.component[j - 1].index + 1;
    if (!report.add(kScanClause, jpeg::match_components(alone, frame, offset, next))) return false;
    component.index = alone.component[0].index;
    sound &= report.expect(component.index >= next, kScanClause, offset,
                           "component {} is repeated, or out of the frame's order", component.id);
    const auto check_table = [&](const char* name, uint32_t slot, uint32_t last) {
      report.harmless_if(slot < jpeg::kTableSlots && !frame.type.lossless(), [&] {
        return check_range(report, kScanClause, offset + 1, name, slot, 0, last);
      });
    };
    check_table("the DC table Td", component.dc_table, last_table);
    check_table("the AC table Ta", component.ac_table, frame.type.lossless() ? 0 : last_table);
    if (frame.type.lossless()) component.ac_table = 0;
    sound &= component.dc_table < jpeg::kTableSlots && component.ac_table < jpeg::kTableSlots;
  }
  return sound;
}

// Ss, Se, Ah and Al, which start at `offset`.
bool check_selection(Report& report, uint64_t offset, const jpeg::FrameHeader& frame,
                     jpeg::ScanHeader& scan) {
  const auto range = [&](uint64_t at, const char* name, uint32_t value, uint32_t min,
                         uint32_t max) {
    return check_range(report, kScanClause, offset + at, name, value, min, max);
  };
  const auto fixed = [&](uint64_t at, const char* name, uint8_t& value, uint8_t wanted) {
    report.harmless_if(!frame.type.lossless(), [&] {
      return range(at, name, std::exchange(value, wanted), wanted, wanted);
    });
  };
  if (frame.type.lossless()) {
    const bool predicts = !frame.type.differential;
    const bool sound =
        range(0, "the predictor Ss", scan.spectral_start, predicts, predicts ? 7 : 0);
    fixed(1, "Se", scan.spectral_end, 0);
    fixed(2, "Ah", scan.high_bit, 0);
    return range(2, "the point transform Al", scan.low_bit, 0, frame.precision - 1) && sound;
  }
  if (!frame.type.progressive()) {
    fixed(0, "Ss", scan.spectral_start, 0);
    fixed(1, "Se", scan.spectral_end, 63);
    fixed(2, "Ah", scan.high_bit, 0);
    fixed(2, "Al", scan.low_bit, 0);
    return true;
  }
  const uint32_t start = scan.spectral_start;
  return range(0, "Ss", start, 0, 63) &&
         range(1, "Se", scan.spectral_end, start, start == 0 ? 0 : 63) &&
         range(2, "Ah", scan.high_bit, 0, 13) && range(2, "Al", scan.low_bit, 0, 13) &&
         report.expect(scan.high_bit == 0 || scan.low_bit + 1 == scan.high_bit, "T.81 G.1.1.1.2",
                       offset + 2, "a refinement must add one bit, but Ah is {} and Al is {}",
                       scan.high_bit, scan.low_bit) &&
         report.expect(start == 0 || scan.component_count == 1, "T.81 G.1.1.1.1",
                       offset - 1 - 2 * scan.component_count,
                       "an AC scan has {} components, but must have one", scan.component_count);
}

}  // namespace

bool check_frame_header(Report& report, const jpeg::Segment& segment, jpeg::FrameHeader& frame) {
  const bool complete = jpeg::read_frame_header(segment, frame).ok();
  check_length(report, kFrameClause, segment, 6 + size_t{3} * frame.component_count);
  if (!complete) return false;

  const auto range = [&](uint64_t at, const char* name, uint32_t value, uint32_t min,
                         uint32_t max) {
    return check_range(report, kFrameClause, segment.offset + at, name, value, min, max);
  };
  bool sound = check_precision(report, segment, frame);
  sound &= range(7, "the width X", frame.size.width, 1, 65535);
  range(9, "the number of components Nf", frame.component_count, 1,
        frame.type.progressive() ? 4 : 255);
  std::bitset<256> seen;
  for (size_t i = 0; i < frame.component_count; ++i) {
    const auto [id, sampling, table] = frame.component[i];
    const uint64_t at = 10 + 3 * i;
    report.expect(!seen[id], kFrameClause, segment.offset + at, "two components have the id {}",
                  id);
    seen[id] = true;
    sound &= range(at + 1, "the sampling factor H", sampling.horizontal, 1, 4);
    sound &= range(at + 1, "the sampling factor V", sampling.vertical, 1, 4);
    const bool dhp = segment.marker == jpeg::kDhp;
    check_range(report, dhp ? "T.81 B.3.2" : kFrameClause, segment.offset + at + 2,
                "the quantization table Tq", table, 0, dhp || frame.type.lossless() ? 0 : 3);
  }
  return sound && frame.component_count != 0;
}

bool check_scan_header(Report& report, const jpeg::Segment& segment, const jpeg::FrameHeader& frame,
                       jpeg::ScanHeader& scan) {
  const size_t count = segment.reader().u8();
  if (!check_range(report, kScanClause, segment.offset + 4, "the number of components Ns", count, 1,
                   jpeg::kMaxScanComponents) ||
      !check_length(report, kScanClause, segment, 4 + 2 * count) ||
      !report.add(kScanClause, jpeg::read_scan_header(segment, scan))) {
    return false;
  }
  const bool sound = check_selectors(report, segment, frame, scan);
  return check_selection(report, segment.offset + 5 + 2 * count, frame, scan) && sound;
}

}  // namespace stillcodec::conformance
