#include "jpeg/encode/plan/refinement.h"

#include <algorithm>

#include "jpeg/encode/plan/regions.h"
#include "jpeg/encode/plan/stages.h"

namespace stillcodec::jpeg::encode {
namespace {

// The parts of `regions` that lie on a picture of `size` at `place`.
Status clip(std::span<const Rect> regions, const FramePlace& place, Size size, MemoryBudget& memory,
            Buffer<Rect>& clipped) {
  const auto within = [](uint64_t position, uint64_t origin, uint64_t scale, uint32_t limit) {
    return static_cast<uint32_t>(
        std::min<uint64_t>((position - std::min(position, origin)) / scale, limit));
  };
  clipped.clear();
  for (const Rect& region : regions) {
    const Rect part = Rect::between(
        within(region.x, place.x, place.scale_x, size.width),
        within(region.y, place.y, place.scale_y, size.height),
        within(place.scale_x - 1 + region.x + region.width, place.x, place.scale_x, size.width),
        within(place.scale_y - 1 + region.y + region.height, place.y, place.scale_y, size.height));
    if (!part.empty()) STILLCODEC_TRY(clipped.push_back(memory, part));
  }
  return {};
}

}  // namespace

Status LocalRefinement::create(const Plan& plan, const FrameHeader& frame, const FramePlace& place,
                               MemoryBudget& memory) {
  plan_ = &plan;
  frame_ = frame;
  place_ = place;
  coding_ = plan.options.coding;
  Refinement& refinement = coding_.refinement;
  STILLCODEC_TRY(clip(refinement.regions, place, frame.size, memory, regions_));
  refinement.regions = regions_.span();
  is_colorless_ = refinement.type == Refinement::Type::component && regions_.empty();
  if (is_colorless_) refinement = {};
  return {};
}

Status LocalRefinement::find_areas(size_t stage, StageAreas& found, MemoryBudget& memory) const {
  HierarchyStage local = plan_->options.stages[stage];
  Buffer<Rect> regions;
  STILLCODEC_TRY(clip(local.regions, place_, frame_.size, memory, regions));
  found.is_blank = regions.empty() && !local.regions.empty();
  if (found.is_blank) STILLCODEC_TRY(regions.push_back(memory, {0, 0, 1, 1}));
  local.regions = regions.span();
  return stage_areas(stage_header(frame_, local, stage == 0), local, memory, found.areas);
}

Result<uint8_t> LocalRefinement::extensions(MemoryBudget& memory) const {
  uint8_t bits = 0;
  FrameHeader last = frame_;
  const auto stages = plan_->options.stages;
  StageAreas found;
  for (size_t i = 0; i < stages.size(); ++i) {
    last = stage_header(frame_, stages[i], i == 0);
    STILLCODEC_TRY(find_areas(i, found, memory));
    if (found.areas[0] != Rect::of(last.size)) bits |= kHierarchicalRefinement;
  }
  if (regions_.empty()) return bits;
  Script script;
  STILLCODEC_TRY(script.create(last, coding_, plan_->options.max_scans, memory));
  return static_cast<uint8_t>(bits | (script.extensions(last) & kRefinementByScans));
}

}  // namespace stillcodec::jpeg::encode
