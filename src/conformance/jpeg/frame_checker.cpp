#include "conformance/jpeg/frame_checker.h"

#include <algorithm>
#include <array>

#include "conformance/jpeg/header_rules.h"
#include "jpeg/decode/scan_rules.h"
#include "jpeg/syntax/mcu_limits.h"

namespace stillcodec::conformance {
namespace {

jpeg::Process process_of(const jpeg::FrameHeader& header) {
  using Kind = jpeg::Process::Kind;
  constexpr std::array kKinds{Kind::baseline, Kind::sequential, Kind::spectral_selection,
                              Kind::lossless};
  return {kKinds[static_cast<size_t>(header.type.mode)], header.type.arithmetic,
          header.precision == 12, false};
}

}  // namespace

FrameChecker::FrameChecker(Report& report, const jpeg::Segment& segment, TableRules& tables,
                           VersionRules& versions, bool keep_values)
    : report_(report),
      tables_(tables),
      versions_(versions),
      progression_(report),
      keep_values_(keep_values),
      sound_(check_frame_header(report, segment, coded.header) &&
             report.attempt(coded.components.create(coded.header.component_count))),
      process_(process_of(coded.header)) {
  coded.offset = segment.offset;
}

void FrameChecker::settle_height(const ScanData& data) {
  Size& size = coded.header.size;
  if (data.line_count() != 0) size.height = data.line_count();
  sound_ &= report_.expect(size.height != 0, "T.81 B.2.5", data.end(),
                           "the frame gives no height, and no DNL gives one after its first scan");
  if (size.area() > report_.limits.max_pixels) {
    sound_ =
        report_.attempt(over_limit("a frame of {} x {} has more than {} pixels (limits.maxPixels)",
                                   size.width, size.height, report_.limits.max_pixels));
  }
}

void FrameChecker::add_scan(const jpeg::Segment& segment, const std::optional<ScanRegion>& region,
                            ScanData& data) {
  sound_ &= report_.attempt(report_.limits.check_scans(++scan_count_));
  if (sound_ && scan_count_ == 1) settle_height(data);
  if (!sound_) return;

  const jpeg::FrameHeader& header = coded.header;
  jpeg::ScanHeader scan;
  const bool usable = check_scan_header(report_, segment, header, scan);
  // Only progressive refinement must keep to the MCUs (T.84 B.4.3), and not the region to which
  // component refinement confines a component from its first scan on.
  const bool may_be_off_grid =
      !header.type.progressive() ||
      (usable && region &&
       ((scan.spectral_start == 0 && scan.high_bit == 0) ||
        progression_.introduces(scan, intersect(region->rect, Rect::of(header.size)))));
  const Rect area =
      region ? check_region(report_, *region, header, may_be_off_grid) : Rect::of(header.size);
  if (!usable || area.empty()) {
    all_scans_known_ = false;
    for (CodedComponent& component : coded.components) component.damaged = true;
    return;
  }
  if (header.type.progressive() && (scan.high_bit != 0 || scan.low_bit != 0)) {
    process_.kind = jpeg::Process::Kind::full_progression;
  }
  bool readable = !all_scans_known_ || progression_.add_scan(scan, header, area, segment.offset);
  readable &= tables_.check_use(scan, segment.offset, coded);
  note_extensions(scan, segment.offset, region, area);
  for (const jpeg::ScanComponent& each : scan.components()) {
    readable &= scan.high_bit == 0 || !coded.components[each.index].damaged;
  }
  // A region that ends with the last MCU codes all of it (T.84 D.2.1).
  const bool whole =
      readable && read_scan(scan, segment.offset, region ? region->rect : area, data);
  for (const jpeg::ScanComponent& each : scan.components()) {
    coded.components[each.index].scanned = true;
    coded.components[each.index].damaged |= !whole;
  }
}

void FrameChecker::note_extensions(const jpeg::ScanHeader& scan, uint64_t offset,
                                   const std::optional<ScanRegion>& region, const Rect& area) {
  const uint32_t units = jpeg::layout_of(scan, coded.header, area).units_per_mcu;
  if (report_.expect(units <= jpeg::kMaxUnitsPerLargeMcu,
                     versions_.declared() ? "T.84 B.2.1" : "T.81 B.2.3", offset,
                     "an MCU has {} data units, but may have 10, or 20 under T.84", units) &&
      units > jpeg::kMaxUnitsPerMcu) {
    versions_.use(jpeg::kLargeMcu, offset);
  }
  if (!region) return;
  if (!coded.header.type.progressive()) {
    versions_.use(jpeg::kComponentRefinement, region->offset);
  } else if (progression_.introduces(scan, area)) {
    versions_.use(jpeg::kComponentRefinement, region->offset, jpeg::kProgressiveRefinement);
  } else {
    versions_.use(jpeg::kProgressiveRefinement, region->offset);
  }
}

CodedFrame* FrameChecker::patch_for(const Rect& area) {
  for (Patch* patch = patches_.get(); patch != nullptr; patch = patch->earlier.get()) {
    if (patch->area == area) return &patch->coded;
  }
  std::unique_ptr<Patch> patch;
  if (!report_.attempt(create<Patch>(patch)) ||
      !report_.attempt(patch->coded.components.create(coded.components.size()))) {
    return nullptr;
  }
  patch->area = area;
  patch->coded.header = coded.header;
  patch->coded.header.size = area.size();
  patch->earlier = std::move(patches_);
  patches_ = std::move(patch);
  return &patches_->coded;
}

bool FrameChecker::read_scan(const jpeg::ScanHeader& scan, uint64_t offset, const Rect& area,
                             ScanData& data) {
  const bool is_patch = coded.header.type.progressive() && !jpeg::starts_on_mcu(area, coded.header);
  CodedFrame* frame = is_patch ? patch_for(area) : &coded;
  if (frame == nullptr) return false;
  ScanReader reader({frame->header, scan, tables_.tables(), tables_.scale_table()},
                    is_patch ? Rect::of(area.size()) : area, *frame);
  const jpeg::ScanLayout& layout = reader.layout();
  const uint32_t interval = tables_.restart_interval();
  const bool lossless = coded.header.type.lossless();
  const uint32_t values =
      lossless ? 1
               : std::max<uint32_t>(scan.spectral_end - scan.spectral_start + 1, kLeastPerBlock);
  return report_.expect(!lossless || interval % layout.mcus.width == 0, "T.81 H.1.1", offset,
                        "the restart interval of {} is not a whole number of rows of {} MCUs",
                        interval, layout.mcus.width) &&
         report_.spend_samples(layout.mcus.area() * layout.units_per_mcu * values) &&
         report_.attempt(reader.prepare(report_.memory, keep_values_)) &&
         data.check(reader, interval);
}

bool FrameChecker::is_whole() const {
  return sound_ && !coded.header.type.progressive() && !coded.header.type.arithmetic &&
         std::all_of(coded.components.begin(), coded.components.end(),
                     [](const CodedComponent& each) { return each.scanned && !each.damaged; });
}

bool FrameChecker::finish(uint64_t offset) {
  if (!report_.expect(scan_count_ != 0, "T.81 B.2.1", offset, "the frame ends without a scan") ||
      !sound_) {
    return false;
  }
  for (size_t i = 0; i < coded.components.size() && all_scans_known_; ++i) {
    report_.expect(coded.components[i].scanned, "T.81 B.2.1", offset,
                   "the frame ends without a scan of component {}", coded.header.component[i].id);
  }
  return true;
}

}  // namespace stillcodec::conformance
