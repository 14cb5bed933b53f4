#include "jpeg/encode/plan/script_check.h"

#include <algorithm>

#include "jpeg/encode/frame/block.h"
#include "jpeg/encode/plan/regions.h"

namespace stillcodec::jpeg::encode {
namespace {

constexpr uint32_t kMaxApproximationBit = 13;

// Each of these gives what is wrong with a scan, or null.

const char* fault_in_components(const ScanHeader& scan, const FrameHeader& frame) {
  if (scan.component_count < 1 || scan.component_count > kMaxScanComponents) {
    return "must have 1 to 4 components";
  }
  int last = -1;
  for (const ScanComponent& component : scan.components()) {
    if (component.index >= frame.component_count) return "names a component that the frame lacks";
    if (component.index <= last) return "must name its components in rising order";
    last = component.index;
  }
  return nullptr;
}

const char* fault_in_selection(const ScanHeader& scan, FrameType type) {
  const uint32_t start = scan.spectral_start;
  const uint32_t end = scan.spectral_end;
  if (type.lossless()) {
    const bool valid = start >= 1 && start <= 7 && end == 0 && scan.high_bit == 0;
    return valid ? nullptr : "is lossless, so it takes a predictor of 1 to 7 and no band";
  }
  if (!type.progressive()) {
    const bool valid = start == 0 && end == 63 && scan.high_bit == 0 && scan.low_bit == 0;
    return valid ? nullptr : "is sequential, so it must code whole blocks";
  }
  if (start > end || end > 63) return "must have a band that rises, and ends by 63";
  if (start == 0 && end != 0) return "is progressive, so it cannot mix DC and AC coefficients";
  if (start != 0 && scan.component_count > 1) {
    return "has AC coefficients, so it takes one component";
  }
  if (std::max(scan.high_bit, scan.low_bit) > kMaxApproximationBit) return "names a bit above 13";
  if (scan.high_bit != 0 && scan.low_bit + 1 != scan.high_bit) return "must refine by one bit";
  return nullptr;
}

bool has_component(const Scan& scan, size_t index) {
  const auto components = scan.header.components();
  return std::any_of(components.begin(), components.end(),
                     [=](const ScanComponent& component) { return component.index == index; });
}

CoefficientMask band_of(const ScanHeader& scan, FrameType type) {
  return type.progressive() ? band_mask(scan.spectral_start, scan.spectral_end) : UINT64_MAX;
}

// Looks back from the last of `scans` for the latest word on each coefficient of its band.
const char* fault_in_history(std::span<const Scan> scans, size_t index, const FrameHeader& frame) {
  const ScanHeader& scan = scans.back().header;
  const Rect area = scans.back().region.value_or(Rect::of(frame.size));
  CoefficientMask unseen = band_of(scan, frame.type);
  bool has_dc = (unseen & 1) != 0;
  for (size_t i = scans.size() - 1; i-- > 0;) {
    const Rect earlier = scans[i].region.value_or(Rect::of(frame.size));
    const Rect shared = intersect(area, earlier);
    if (shared.empty() || !has_component(scans[i], index)) continue;
    const CoefficientMask band = band_of(scans[i].header, frame.type);
    if (shared != area && (shared != earlier || (band & unseen) != 0)) {
      return "partly overlaps the region of an earlier scan";
    }
    has_dc |= shared == area && (band & 1) != 0;
    if ((band & unseen) == 0) continue;
    if (scan.high_bit == 0) return "repeats what an earlier scan has sent";
    if (scan.high_bit != scans[i].header.low_bit) return "must have the last lowBit as its highBit";
    unseen &= ~band;
  }
  if (!has_dc) return "comes before the DC coefficients of its component";
  return unseen != 0 && scan.high_bit != 0 ? "refines coefficients that no scan has sent" : nullptr;
}

Status to_status(const char* fault, size_t number) {
  return fault == nullptr ? Status() : bad_argument("scans[{}] {}", number, fault);
}

}  // namespace

Status check_scan(const Scan& scan, size_t number, const FrameHeader& frame,
                  uint32_t max_units_per_mcu) {
  STILLCODEC_TRY(to_status(fault_in_components(scan.header, frame), number));
  STILLCODEC_TRY(to_status(fault_in_selection(scan.header, frame.type), number));
  if (frame.type.lossless() && scan.header.low_bit >= frame.precision) {
    return bad_argument("pointTransform is {}, which leaves nothing of {} bits",
                        scan.header.low_bit, frame.precision);
  }
  const uint32_t units = layout_of(scan.header, frame, {}).units_per_mcu;
  if (units > std::min(max_units_per_mcu, kMaxUnitsPerLargeMcu)) {
    return bad_argument("scans[{}] has {} blocks in an MCU, more than {} (maxBlocksPerMcu)", number,
                        units, max_units_per_mcu);
  }
  return scan.region ? check_inside(*scan.region, frame.size, "scans") : Status();
}

Result<bool> check_scan_order(std::span<const Scan> scans, const FrameHeader& frame) {
  bool complete = true;
  for (size_t index = 0; index < frame.component_count; ++index) {
    bool coded = false;
    CoefficientMask finished = 0;
    for (size_t i = 0; i < scans.size(); ++i) {
      if (!has_component(scans[i], index)) continue;
      STILLCODEC_TRY(to_status(fault_in_history(scans.first(i + 1), index, frame), i));
      coded = true;
      if (!scans[i].region && (scans[i].header.low_bit == 0 || frame.type.lossless())) {
        finished |= band_of(scans[i].header, frame.type);
      }
    }
    if (!coded) return bad_argument("scans leaves out component {}", index);
    complete &= finished == UINT64_MAX;
  }
  return complete;
}

}  // namespace stillcodec::jpeg::encode
