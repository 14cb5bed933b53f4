// Codes a picture as a hierarchical sequence of frames (T.81 J.1, T.84 D.1).
#pragma once

#include "jpeg/encode/frame/frame_writer.h"
#include "jpeg/encode/plan/refinement.h"

namespace stillcodec::jpeg::encode {

// `picture` has all its samples. `writer` writes to `out`.
Status write_hierarchy(const Plan& plan, const FrameData& picture, const FramePlace& place,
                       const LocalRefinement& refinement, MemoryBudget& memory, FrameWriter& writer,
                       ByteWriter& out);

}  // namespace stillcodec::jpeg::encode
