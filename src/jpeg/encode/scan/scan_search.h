// Finds the progressive script that codes a frame in the fewest bytes, by counting symbols.
#pragma once

#include "base/memory.h"
#include "jpeg/encode/frame/frame_data.h"
#include "jpeg/encode/options.h"

namespace stillcodec::jpeg::encode {

// `usual` is the default script for the frame. Its first scans of DC coefficients stay as they are
// grouped, so that colour arrives with the first preview.
Status search_scans(const FrameData& frame, std::span<const Scan> usual,
                    const CodingOptions& options, MemoryBudget& memory, Buffer<Scan>& found);

}  // namespace stillcodec::jpeg::encode
