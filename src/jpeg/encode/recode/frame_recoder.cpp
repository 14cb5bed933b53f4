#include "jpeg/encode/recode/frame_recoder.h"

#include <algorithm>

#include "jpeg/encode/plan/plan.h"
#include "jpeg/encode/plan/regions.h"
#include "jpeg/encode/recode/frame_import.h"

namespace stillcodec::jpeg::encode {
namespace {

bool has_wide_steps(const FrameQuantization& quantization) {
  return std::any_of(quantization.tables.begin(), quantization.tables.end(), [](const auto& table) {
    return *std::max_element(table.begin(), table.end()) > 255;
  });
}

}  // namespace

Result<FrameNeeds> FrameRecoder::recode(const CodedFrame& coded, const FrameSource& source) {
  STILLCODEC_TRY(import_frame(coded, source.edit, memory_, frame_));
  STILLCODEC_ASSIGN(const CodingOptions coding, choose_coding(source));
  FrameHeader& header = frame_.header;
  const bool scaled = frame_.quantization.scale_table.has_value();
  header.type = frame_type_of(
      coding, header.precision,
      source.hierarchical || source.extended || scaled || has_wide_steps(frame_.quantization));
  header.type.differential = coded.header.type.differential;

  Script script;
  STILLCODEC_TRY(script.create(header, coding, max_scans_, memory_));
  if (!coding.scans.empty() && !script.complete()) {
    return bad_argument(
        "scans must send every bit of every coefficient, or the picture would change");
  }
  STILLCODEC_TRY(writer_.write_frame(frame_, script.scans()));

  FrameNeeds needs{process_of(header, script), script.extensions(header)};
  needs.process.hierarchical = source.hierarchical;
  if (scaled) needs.extensions |= kVariableQuantization;
  return needs;
}

Result<CodingOptions> FrameRecoder::choose_coding(const FrameSource& source) {
  CodingOptions coding = options_;
  if (frame_.header.type.lossless()) {
    STILLCODEC_TRY(keep_lossless_parameters(source, coding));
  } else if (coding.kind == Process::Kind::lossless) {
    return bad_argument(
        "a lossless process or a predictor cannot be used with a file of DCT frames");
  }
  STILLCODEC_TRY(keep_component_regions(source, coding));
  return coding;
}

Status FrameRecoder::keep_lossless_parameters(const FrameSource& source, CodingOptions& coding) {
  using Kind = Process::Kind;
  if (frame_.header.type.differential && coding.kind != Kind::lossless) {
    coding.scans = {};  // They are meant for the DCT frames before this one.
  } else if (coding.kind == Kind::spectral_selection || coding.kind == Kind::full_progression) {
    return bad_argument("progressive cannot be used with a lossless file");
  }
  coding.kind = Kind::lossless;
  if (coding.predictor == 0) {
    coding.predictor = std::clamp<uint8_t>(source.scans[0].header.spectral_start, 1, 7);
  }
  coding.point_transform = frame_.header.precision - 1;
  for (const Scan& scan : source.scans) {
    coding.point_transform = std::min(coding.point_transform, scan.header.low_bit);
  }

  scans_.clear();
  STILLCODEC_TRY(scans_.append(memory_, coding.scans));
  for (Scan& scan : scans_) {
    if (scan.header.spectral_start == 0) scan.header.spectral_start = coding.predictor;
    scan.header.spectral_end = 0;
    scan.header.low_bit = coding.point_transform;
  }
  coding.scans = scans_.span();
  return {};
}

// Where a component is absent, a decoder shows grey, which no values that could be coded stand for
// in every colour space. Progressive refinement needs no such care: what is not sent is zero.
Status FrameRecoder::keep_component_regions(const FrameSource& source, CodingOptions& coding) {
  const FrameHeader& header = frame_.header;
  const Rect whole = Rect::of(source.edit.whole);
  regions_.clear();
  size_t placed = 0;
  bool regular = true;
  for (const Scan& scan : source.scans) {
    const bool first = !header.type.progressive() ||
                       (scan.header.spectral_start == 0 && scan.header.high_bit == 0);
    const Rect region = intersect(scan.region.value_or(whole), whole);
    if (!first || region == whole || region.empty()) continue;
    regular &= scan.header.component[0].index != 0 && align_region(region, header) == region;
    placed += scan.header.component_count;
    if (std::find(regions_.begin(), regions_.end(), region) == regions_.end()) {
      STILLCODEC_TRY(regions_.push_back(memory_, region));
    }
  }
  if (regions_.empty() || (source.edit.gray && regular)) return {};
  if (source.edit.moves_pixels()) {
    return unsupported(source.offset,
                       "a file with component refinement cannot be turned or cropped");
  }
  if (!regular || placed != regions_.size() * (header.component_count - 1)) {
    return unsupported(source.offset,
                       "component refinement can be transcoded only where all components but the "
                       "first share regions of whole MCUs");
  }
  if (!coding.scans.empty()) return bad_argument("scans cannot be used with component refinement");
  coding.refinement = {Refinement::Type::component, regions_.span()};
  return {};
}

}  // namespace stillcodec::jpeg::encode
