// The geometry of a hierarchical sequence (T.81 J.1, T.84 D.1).
#pragma once

#include <span>

#include "jpeg/encode/options.h"

namespace stillcodec::jpeg::encode {

// The header of a frame that covers a stage of `picture`.
FrameHeader stage_header(const FrameHeader& picture, const HierarchyStage& stage, bool first);

// The rectangles of a stage that get a frame each, in the stage's pixels.
Status stage_areas(const FrameHeader& header, const HierarchyStage& stage, MemoryBudget& memory,
                   Buffer<Rect>& areas);

Status check_stages(std::span<const HierarchyStage> stages, const FrameHeader& picture);

}  // namespace stillcodec::jpeg::encode
