// Takes a frame as the decoder has read it, to be coded again with the same values.
#pragma once

#include "jpeg/decode/frame_observer.h"
#include "jpeg/encode/frame/frame_data.h"

namespace stillcodec::jpeg::encode {

// Leaves the frame's type for the caller to change. `offset` is where errors are said to lie.
Status import_frame(const CodedFrame& coded, uint64_t offset, MemoryBudget& memory,
                    FrameData& frame);

}  // namespace stillcodec::jpeg::encode
