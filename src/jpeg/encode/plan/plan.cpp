#include "jpeg/encode/plan/plan.h"

#include <algorithm>

#include "jpeg/encode/perceptual/model.h"
#include "jpeg/encode/plan/stages.h"

namespace stillcodec::jpeg::encode {
namespace {

Status check_depth(const PixelLayout& input, const CodingOptions& coding) {
  const uint32_t depth = input.bit_depth;
  if (depth < 2 || depth > 16) {
    return bad_argument("bitDepth is {}, but JPEG holds 2 to 16 bits: use format 'jbig' or 'fax'",
                        depth);
  }
  if (coding.kind != Process::Kind::lossless && depth != 8 && depth != 12) {
    return bad_argument("bitDepth is {}, but only lossless JPEG holds other than 8 or 12 bits",
                        depth);
  }
  return {};
}

Result<uint8_t> count_components(const PixelLayout& input, ColorSpace space) {
  const uint32_t channels = input.channels;
  if (channels < 1 || channels > kMaxComponents) {
    return bad_argument("channels is {}, but must be 1 to {}", channels, kMaxComponents);
  }
  if (space == ColorSpace::bilevel || space > ColorSpace::ycck) {
    return bad_argument("JPEG cannot state this colorSpace");
  }
  const uint32_t count = space == ColorSpace::unknown ? channels : component_count(space);
  const bool from_rgb = count <= 3 && (channels == 3 || channels == 4) && input.planes.empty();
  if (count != channels && !from_rgb) {
    return bad_argument("colorSpace has {} components, which {} {} cannot give", count, channels,
                        input.planes.empty() ? "channels" : "planes");
  }
  return static_cast<uint8_t>(count);
}

// Decoders that see no other sign take these ids for RGB.
uint8_t default_id(ColorSpace space, size_t index) {
  if (space == ColorSpace::rgb) return "RGB"[index];
  if (space == ColorSpace::cmyk) return "CMYK"[index];
  return static_cast<uint8_t>(index + 1);
}

FrameComponent describe_component(const Plan& plan, size_t index) {
  const EncodeOptions& options = plan.options;
  const bool has_chroma =
      plan.color_space == ColorSpace::ycbcr || plan.color_space == ColorSpace::ycck;
  const bool chroma = has_chroma && (index == 1 || index == 2);
  const size_t own_tables = std::min(options.quantization.tables.size(), kTableSlots);

  FrameComponent component{default_id(plan.color_space, index), {}, 0};
  if (!options.component_ids.empty()) component.id = options.component_ids[index];
  if (!options.sampling.empty()) {
    component.sampling = options.sampling[index];
  } else if (has_chroma && !chroma && !plan.frame.type.lossless()) {
    component.sampling = options.luma_sampling;
  }
  if (own_tables != 0) {
    component.quantization_table = static_cast<uint8_t>(std::min(index, own_tables - 1));
  } else if (chroma) {
    // The perceptual tune has a table for each.
    const bool apart = options.quantization.tune == Tune::perceptual;
    component.quantization_table = apart ? static_cast<uint8_t>(index) : 1;
  }
  return component;
}

Status describe_components(Plan& plan) {
  FrameHeader& frame = plan.frame;
  STILLCODEC_ASSIGN(frame.component_count, count_components(plan.input, plan.color_space));
  for (const auto& [name, count] : {std::pair("sampling", plan.options.sampling.size()),
                                    std::pair("componentIds", plan.options.component_ids.size())}) {
    if (count == 0 || count == frame.component_count) continue;
    return bad_argument("{} has {} items, but there are {} components", name, count,
                        frame.component_count);
  }
  std::array<bool, 256> taken{};
  for (size_t i = 0; i < frame.component_count; ++i) {
    frame.component[i] = describe_component(plan, i);
    const auto [across, down] = frame.component[i].sampling;
    if (std::min(across, down) < 1 || std::max(across, down) > 4) {
      return bad_argument("sampling factors must be 1 to 4");
    }
    if (std::exchange(taken[frame.component[i].id], true)) {
      return bad_argument("componentIds has {} twice", frame.component[i].id);
    }
  }
  return {};
}

Status check_size(const Plan& plan) {
  const Size size = plan.frame.size;
  if (size.area() == 0) return bad_argument("width and height must be at least 1");
  if (!plan.options.tiling && std::max(size.width, size.height) > kMaxFrameSide) {
    return bad_argument("width and height are {} and {}, but JPEG ends at {} without tiling",
                        size.width, size.height, kMaxFrameSide);
  }
  for (size_t i = 0; i < plan.input.planes.size(); ++i) {
    const Size needed = plan.frame.component_size(i);
    if (plan.input.planes[i] == needed) continue;
    return bad_argument("planes[{}] must be {} x {} with this sampling", i, needed.width,
                        needed.height);
  }
  return {};
}

Status check_combination(const EncodeOptions& options) {
  const auto has_region = [](const Scan& scan) { return scan.region.has_value(); };
  if ((options.tiling || !options.stages.empty()) &&
      std::any_of(options.coding.scans.begin(), options.coding.scans.end(), has_region)) {
    return bad_argument(
        "scans in regions cannot be combined with tiling or hierarchical: use refine");
  }
  if (!options.stages.empty() && !options.coding.refinement.regions.empty()) {
    const HierarchyStage& last = options.stages.back();
    if (!last.regions.empty())
      return bad_argument("refine cannot be combined with regions in the last stage");
    if (last.lossless && options.coding.refinement.type == Refinement::Type::progressive) {
      return bad_argument("progressive refinement cannot end in a lossless stage");
    }
  }
  if (!options.stages.empty() && options.abbreviated) {
    return bad_argument("hierarchical frames carry their own tables, so cannot be abbreviated");
  }
  const Conditioning bounds = options.coding.conditioning;
  if (bounds.dc_lower > bounds.dc_upper || bounds.dc_upper > 15) {
    return bad_argument("conditioning.lower must not exceed conditioning.upper, nor that 15");
  }
  return {};
}

}  // namespace

ColorSpace color_space_of(const PixelLayout& input, const EncodeOptions& options) {
  if (options.color_space) return *options.color_space;
  if (input.channels == 1) return ColorSpace::gray;
  if (input.channels != 3 && (input.channels != 4 || !input.planes.empty())) {
    return ColorSpace::unknown;
  }
  // A colour transform would lose what a lossless frame is there to keep.
  const bool exact = options.coding.kind == Process::Kind::lossless ||
                     (!options.stages.empty() && options.stages.back().lossless);
  return exact ? ColorSpace::rgb : ColorSpace::ycbcr;
}

Status Plan::create(const PixelLayout& layout, const EncodeOptions& given, MemoryBudget& memory) {
  input = layout;
  options = given;
  color_space = color_space_of(input, options);
  STILLCODEC_TRY(check_depth(input, options.coding));
  STILLCODEC_TRY(check_combination(options));

  const bool variable = options.quantization.variable();
  frame.type = frame_type_of(options.coding, input.bit_depth, variable || hierarchical());
  frame.precision = static_cast<uint8_t>(input.bit_depth);
  frame.size = input.size;
  if (options.chooses_sampling) {
    const double percent = percent_of(options.quantization, options.quantization.quality);
    options.luma_sampling =
        best_sampling(options.chroma_detail.value_or(kTypicalChromaDetail), percent);
  }
  STILLCODEC_TRY(describe_components(*this));
  STILLCODEC_TRY(check_size(*this));
  STILLCODEC_TRY(script.create(frame, options.coding, options.max_scans, memory));
  extensions = script.extensions(frame);
  if (!options.coding.refinement.regions.empty()) extensions &= ~kRefinementByScans;

  if (!frame.type.lossless()) {
    STILLCODEC_TRY(check_quantization(options.quantization, frame.size, frame.precision));
    quantization = QuantizationPlan(options.quantization, frame);
    if (variable) extensions |= kVariableQuantization;
  }
  if (!hierarchical()) return {};
  if (!options.coding.scans.empty() && !script.complete()) {
    return bad_argument("scans must send every bit of every coefficient in a hierarchical frame");
  }
  return check_stages(options.stages, frame);
}

bool Plan::has_regions() const {
  return !options.coding.refinement.regions.empty() ||
         std::any_of(options.stages.begin(), options.stages.end(),
                     [](const HierarchyStage& stage) { return !stage.regions.empty(); });
}

Process Plan::process() const {
  Process result = process_of(frame, script);
  result.hierarchical = hierarchical();
  return result;
}

Process process_of(const FrameHeader& frame, const Script& script) {
  using Kind = Process::Kind;
  const Kind progression =
      script.uses_successive_approximation() ? Kind::full_progression : Kind::spectral_selection;
  const std::array kinds{Kind::baseline, Kind::sequential, progression, Kind::lossless};
  return {kinds[static_cast<size_t>(frame.type.mode)], frame.type.arithmetic,
          frame.precision == 12};
}

}  // namespace stillcodec::jpeg::encode
