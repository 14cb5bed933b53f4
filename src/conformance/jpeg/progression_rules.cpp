#include "conformance/jpeg/progression_rules.h"

#include <algorithm>

namespace stillcodec::conformance {

Rect check_region(Report& report, const ScanRegion& region, const jpeg::FrameHeader& frame,
                  bool may_be_off_grid) {
  const auto& [rect, offset] = region;
  const Sampling max = frame.max_sampling();
  const Size mcu{frame.type.unit_size() * max.horizontal, frame.type.unit_size() * max.vertical};
  const Rect area = intersect(rect, Rect::of(frame.size));
  // A region at the edge may end with the frame or with its last MCU.
  if (!report.expect(!area.empty() && rect.right() <= round_up(frame.size.width, mcu.width) &&
                         rect.bottom() <= round_up(frame.size.height, mcu.height),
                     "T.84 B.4.3", offset, "the region is empty or leaves the frame of {} x {}",
                     frame.size.width, frame.size.height)) {
    return {};
  }
  report.expect(area != Rect::of(frame.size), "T.84 B.4.3", offset,
                "a scan of the whole frame must not have SRS");
  const bool aligned = rect.x % mcu.width == 0 && rect.y % mcu.height == 0 &&
                       (rect.width % mcu.width == 0 || rect.right() == frame.size.width) &&
                       (rect.height % mcu.height == 0 || rect.bottom() == frame.size.height);
  return report.expect(aligned || may_be_off_grid, "T.84 B.4.3", offset,
                       "the region is not made of whole MCUs of {} x {}", mcu.width, mcu.height)
             ? area
             : Rect{};
}

bool ProgressionRules::add_scan(const jpeg::ScanHeader& scan, const jpeg::FrameHeader& frame,
                                const Rect& area, uint64_t offset) {
  bool follows = true;
  for (const jpeg::ScanComponent& component : scan.components()) {
    Pass pass{area, component.index, 0, 0, 0, 0};
    if (frame.type.progressive()) {
      pass = {area,          component.index, scan.spectral_start, scan.spectral_end,
              scan.high_bit, scan.low_bit};
    }
    follows &= check(pass, component.id, offset);
    report_.attempt(passes_.push_back(report_.memory, pass));
  }
  return follows;
}

// Earlier passes at one precision do not overlap, so their areas add up to tell what they cover.
bool ProgressionRules::check(const Pass& pass, uint8_t id, uint64_t offset) {
  uint64_t with_dc = 0;
  uint64_t ready = 0;  // Summed over the band.
  for (const Pass& earlier : passes_) {
    const Rect shared = intersect(earlier.area, pass.area);
    if (earlier.component != pass.component || shared.empty()) continue;
    if (!report_.expect(shared == pass.area || shared == earlier.area, "T.84 B.4.3", offset,
                        "the region partly overlaps an earlier one of component {}", id)) {
      return false;
    }
    if (earlier.first == 0 && earlier.high_bit == 0) with_dc += shared.size().area();
    const int first = std::max(earlier.first, pass.first);
    const int count = std::min(earlier.last, pass.last) - first + 1;
    if (count <= 0) continue;
    if (pass.high_bit == 0 || earlier.low_bit < pass.high_bit) {
      report_.add(pass.high_bit == 0 ? "T.81 B.2.3" : "T.81 G.1.1.1.2", offset,
                  "the scan codes again what an earlier one has coded of component {}", id);
      return false;
    }
    if (earlier.low_bit == pass.high_bit) ready += count * shared.size().area();
  }
  const uint64_t area = pass.area.size().area();
  report_.expect(pass.first == 0 || with_dc >= area, "T.81 G.1.1.1.1", offset,
                 "an AC scan of component {} comes before its first DC scan", id);
  return report_.expect(
      pass.high_bit == 0 || ready >= area * (pass.last - pass.first + 1), "T.81 G.1.1.1.2", offset,
      "Ah is {}, but earlier scans have not coded all of the band down to that bit", pass.high_bit);
}

bool ProgressionRules::introduces(const jpeg::ScanHeader& scan, const Rect& area) const {
  return std::any_of(passes_.begin(), passes_.end(), [&](const Pass& pass) {
    return pass.component == scan.component[0].index && pass.first == 0 && pass.high_bit == 0 &&
           pass.area == area;
  });
}

}  // namespace stillcodec::conformance
