// Fits the rectangles that a caller names to what selective refinement allows (T.84 Annex D).
#pragma once

#include <span>

#include "base/memory.h"
#include "jpeg/syntax/frame_header.h"

namespace stillcodec::jpeg::encode {

// Fails, under the name of `option`, if a rectangle has no pixel in the picture.
Status check_inside(const Rect& region, Size picture, const char* option);

// The whole MCUs that `region` touches, cut at the edge of the frame. A pixel of the frame is
// `scale` pixels of the picture that the region is in.
Rect align_region(const Rect& region, const FrameHeader& frame, Size scale = {1, 1});

// Aligns them all, unites those that overlap, and puts them in raster order.
Status align_regions(std::span<const Rect> regions, const FrameHeader& frame, Size scale,
                     MemoryBudget& memory, Buffer<Rect>& aligned);

}  // namespace stillcodec::jpeg::encode
