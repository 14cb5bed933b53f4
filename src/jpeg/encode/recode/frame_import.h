// Takes a frame as the decoder has read it, to be coded again with the same values, which an
// edit may have moved.
#pragma once

#include "jpeg/decode/frame_observer.h"
#include "jpeg/encode/frame/frame_data.h"
#include "jpeg/encode/recode/frame_edit.h"

namespace stillcodec::jpeg::encode {

// Leaves the frame's type for the caller to change.
Status import_frame(const CodedFrame& coded, const FrameEdit& edit, MemoryBudget& memory,
                    FrameData& frame);

}  // namespace stillcodec::jpeg::encode
