#include "jpeg/encode/plan/stages.h"

#include "jpeg/encode/plan/regions.h"

namespace stillcodec::jpeg::encode {
namespace {

// What is wrong with the stage at `index`, or null.
const char* fault_in(std::span<const HierarchyStage> stages, size_t index, FrameType type) {
  const HierarchyStage& stage = stages[index];
  const bool last = index + 1 == stages.size();
  if (last && stage.scale != Size{1, 1}) return "is the last, so its reduction must be 1";
  if (!last) {
    const Size next = stages[index + 1].scale;
    const auto leads_to = [](uint64_t from, uint64_t to) { return from == to || from == 2 * to; };
    if (!leads_to(stage.scale.width, next.width) || !leads_to(stage.scale.height, next.height)) {
      return "must have the reduction of the next stage, or twice that";
    }
  }
  if (index == 0 && !stage.regions.empty()) return "is the first, so it cannot have regions";
  if (stage.lossless && !type.lossless() && (index == 0 || !last)) {
    return "is lossless, which after DCT stages only the last can be";
  }
  if (stage.quality && (stage.lossless || type.lossless())) return "is lossless, so has no quality";
  if (stage.quality && (*stage.quality < 1 || *stage.quality > 100)) {
    return "must have a quality of 1 to 100";
  }
  return nullptr;
}

}  // namespace

FrameHeader stage_header(const FrameHeader& picture, const HierarchyStage& stage, bool first) {
  FrameHeader header = picture;
  header.size = {ceil_div(picture.size.width, stage.scale.width),
                 ceil_div(picture.size.height, stage.scale.height)};
  header.type.differential = !first;
  if (stage.lossless) header.type.mode = Mode::lossless;
  return header;
}

Status stage_areas(const FrameHeader& header, const HierarchyStage& stage, MemoryBudget& memory,
                   Buffer<Rect>& areas) {
  STILLCODEC_TRY(align_regions(stage.regions, header, stage.scale, memory, areas));
  return areas.empty() ? areas.push_back(memory, Rect::of(header.size)) : Status();
}

Status check_stages(std::span<const HierarchyStage> stages, const FrameHeader& picture) {
  for (size_t i = stages.size(); i-- > 0;) {
    if (const char* fault = fault_in(stages, i, picture.type)) {
      return bad_argument("hierarchical[{}] {}", i, fault);
    }
    for (const Rect& region : stages[i].regions) {
      STILLCODEC_TRY(check_inside(region, picture.size, "hierarchical refinement"));
    }
  }
  return {};
}

}  // namespace stillcodec::jpeg::encode
