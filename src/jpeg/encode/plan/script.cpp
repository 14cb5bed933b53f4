#include "jpeg/encode/plan/script.h"

#include <algorithm>

#include "jpeg/encode/frame/frame_data.h"
#include "jpeg/encode/plan/regions.h"
#include "jpeg/encode/plan/script_check.h"

namespace stillcodec::jpeg::encode {
namespace {

// One line of a default script, which gives a scan for each component or group of them.
struct Step {
  enum Components : uint8_t { kAll, kMajor, kMinor };

  Components components;
  uint8_t spectral_start;
  uint8_t spectral_end;
  uint8_t high_bit;
  uint8_t low_bit;
  bool detail;  // Progressive selective refinement keeps it to the regions.
};

constexpr std::array<Step, 4> kSpectralSelection{{{Step::kAll, 0, 0, 0, 0, false},
                                                  {Step::kMajor, 1, 5, 0, 0, false},
                                                  {Step::kMinor, 1, 63, 0, 0, true},
                                                  {Step::kMajor, 6, 63, 0, 0, true}}};

// The order that viewers of progressive files are used to, since it is libjpeg's.
constexpr std::array<Step, 8> kFullProgression{{{Step::kAll, 0, 0, 0, 1, false},
                                                {Step::kMajor, 1, 5, 0, 2, false},
                                                {Step::kMinor, 1, 63, 0, 1, false},
                                                {Step::kMajor, 6, 63, 0, 2, false},
                                                {Step::kMajor, 1, 63, 2, 1, true},
                                                {Step::kAll, 0, 0, 1, 0, false},
                                                {Step::kMinor, 1, 63, 1, 0, true},
                                                {Step::kMajor, 1, 63, 1, 0, true}}};

class DefaultScript {
 public:
  DefaultScript(const FrameHeader& frame, const CodingOptions& options, MemoryBudget& memory,
                Buffer<Scan>& scans)
      : frame_(frame), options_(options), memory_(memory), scans_(scans) {}

  Status write() {
    for (const Rect& region : options_.refinement.regions) {
      STILLCODEC_TRY(check_inside(region, frame_.size, "refine"));
    }
    STILLCODEC_TRY(align_regions(options_.refinement.regions, frame_, {1, 1}, memory_, regions_));
    if (frame_.type.lossless()) {
      return add({Step::kAll, options_.predictor, 0, 0, options_.point_transform, false});
    }
    if (!frame_.type.progressive()) return add({Step::kAll, 0, 63, 0, 0, false});
    std::span<const Step> steps = kFullProgression;
    if (options_.kind == Process::Kind::spectral_selection) steps = kSpectralSelection;
    for (const Step& step : steps) STILLCODEC_TRY(add(step));
    return {};
  }

 private:
  [[nodiscard]] bool takes_part(const Step& step, size_t index) const {
    const bool minor = is_chroma(frame_, index);
    return step.components == Step::kAll || minor == (step.components == Step::kMinor);
  }

  [[nodiscard]] bool selective(const Step& step, size_t index) const {
    const Refinement::Type type = options_.refinement.type;
    return type == Refinement::Type::component
               ? index != 0
               : type == Refinement::Type::progressive && step.detail;
  }

  // Interleaves as many components as T.81 B.2.3 allows.
  Status add(const Step& step) {
    ScanHeader header{0, {}, step.spectral_start, step.spectral_end, step.high_bit, step.low_bit};
    const size_t most = step.components == Step::kAll ? kMaxScanComponents : 1;
    for (size_t index = 0; index < frame_.component_count;) {
      if (!takes_part(step, index)) {
        ++index;
        continue;
      }
      const bool in_regions = selective(step, index);
      header.component_count = 0;
      for (uint32_t units = 0; index < frame_.component_count && header.component_count < most &&
                               selective(step, index) == in_regions;
           ++index) {
        const Sampling sampling = frame_.component[index].sampling;
        units += uint32_t{sampling.horizontal} * sampling.vertical;
        if (header.component_count != 0 && units > options_.max_units_per_mcu) break;
        header.component[header.component_count++].index = static_cast<uint8_t>(index);
      }
      STILLCODEC_TRY(add(header, in_regions));
    }
    return {};
  }

  Status add(const ScanHeader& header, bool in_regions) {
    if (!in_regions) return scans_.push_back(memory_, {header, {}, {}});
    for (const Rect& region : regions_) {
      STILLCODEC_TRY(scans_.push_back(memory_, {header, region, {}}));
    }
    return {};
  }

  const FrameHeader& frame_;
  const CodingOptions& options_;
  MemoryBudget& memory_;
  Buffer<Scan>& scans_;
  Buffer<Rect> regions_;
};

// Fills in what follows from the frame. Lossless components are unalike, so each has a table.
void complete_scan(Scan& scan, const FrameHeader& frame) {
  ScanHeader& header = scan.header;
  const bool lossless = frame.type.lossless();
  for (uint8_t part = 0; part < header.component_count; ++part) {
    ScanComponent& component = header.component[part];
    const uint8_t slot = lossless ? part : is_chroma(frame, component.index) ? 1 : 0;
    component.id = frame.component[component.index].id;
    component.dc_table = lossless || header.spectral_start == 0 ? slot : 0;
    component.ac_table = header.spectral_end != 0 ? slot : 0;
  }
  if (lossless && frame.type.differential) header.spectral_start = 0;
  if (scan.region) scan.region = align_region(*scan.region, frame);
  if (scan.region == Rect::of(frame.size)) scan.region.reset();  // T.84 B.4.3
}

}  // namespace

Status Script::create(const FrameHeader& frame, const CodingOptions& options, uint64_t max_scans,
                      MemoryBudget& memory) {
  if (frame.type.progressive() && frame.component_count > 4) {  // T.81 Table B.2
    return bad_argument("progressive takes at most 4 components, not {}", frame.component_count);
  }
  scans_.clear();
  STILLCODEC_TRY(options.scans.empty() ? DefaultScript(frame, options, memory, scans_).write()
                                       : scans_.append(memory, options.scans));
  if (scans_.size() > max_scans) {
    return over_limit("the frame would have {} scans, more than {} (limits.maxScans)",
                      scans_.size(), max_scans);
  }
  for (size_t i = 0; i < scans_.size(); ++i) {
    STILLCODEC_TRY(check_scan(scans_[i], i, frame, options.max_units_per_mcu));
    complete_scan(scans_[i], frame);
  }
  STILLCODEC_ASSIGN(complete_, check_scan_order(scans(), frame));
  return {};
}

bool Script::uses_successive_approximation() const {
  return std::any_of(scans_.begin(), scans_.end(),
                     [](const Scan& scan) { return scan.header.low_bit != 0; });
}

uint32_t Script::point_transform(size_t component) const {
  for (const Scan& scan : scans_) {
    for (const ScanComponent& each : scan.header.components()) {
      if (each.index == component) return scan.header.low_bit;
    }
  }
  return 0;
}

uint8_t Script::extensions(const FrameHeader& frame) const {
  uint8_t bits = 0;
  for (const Scan& scan : scans_) {
    const ScanHeader& header = scan.header;
    if (layout_of(header, frame, {}).units_per_mcu > kMaxUnitsPerMcu) bits |= kLargeMcu;
    const bool first =
        !frame.type.progressive() || (header.spectral_start == 0 && header.high_bit == 0);
    if (scan.region) bits |= first ? kComponentRefinement : kProgressiveRefinement;
  }
  return bits;
}

FrameType frame_type_of(const CodingOptions& options, uint32_t precision, bool needs_extended) {
  using Kind = Process::Kind;
  const bool baseline =
      options.kind == Kind::baseline && precision == 8 && !options.arithmetic && !needs_extended;
  const Mode mode = baseline                           ? Mode::baseline
                    : options.kind <= Kind::sequential ? Mode::sequential
                    : options.kind == Kind::lossless   ? Mode::lossless
                                                       : Mode::progressive;
  return {mode, false, options.arithmetic};
}

}  // namespace stillcodec::jpeg::encode
