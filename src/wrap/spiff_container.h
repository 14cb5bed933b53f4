// Puts coded image data into a SPIFF file, and takes it out again, without recoding.
#pragma once

#include "wrap/spiff_frame.h"

namespace stillcodec {

// `header` describes the image. A JPEG stream gives its own size, components and depth.
Status wrap_in_spiff(MemoryBudget& memory, spiff::Header header, Bytes stream,
                     const SpiffOptions& options, ByteWriter& out);

// The image data of a SPIFF file, as it is.
Result<Bytes> image_data_of(MemoryBudget& memory, Bytes file);

}  // namespace stillcodec
