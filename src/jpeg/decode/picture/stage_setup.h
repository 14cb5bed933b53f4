// Readies the reference components for each frame of a hierarchical sequence (T.81 J.2, T.84 D.1).
#pragma once

#include "jpeg/decode/picture/picture.h"
#include "jpeg/decode/picture/sample_merger.h"

namespace stillcodec::jpeg {

// Defines or expands the frame's components in `reference`, whose finished form `picture` (DHP)
// describes. Returns where and how the frame's values go into them.
Result<MergeTarget> set_up_stage(DecodeContext& context, const FrameHeader& picture,
                                 SampleImage& reference, const FramePrefix& prefix,
                                 const FrameDecoder& frame);

}  // namespace stillcodec::jpeg
