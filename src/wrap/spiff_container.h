// Puts coded image data into a SPIFF file, and takes it out again, without recoding.
#pragma once

#include "wrap/spiff_frame.h"

namespace stillcodec {

// `header` describes the image. A JPEG stream gives its own size, components and depth.
Status wrap_in_spiff(MemoryBudget& memory, spiff::Header header, Bytes stream,
                     const SpiffOptions& options, ByteWriter& out);

// The image data of a SPIFF file, as it is.
Result<Bytes> image_data_of(MemoryBudget& memory, Bytes file);

// For a file that decodes as plain JPEG because its SPIFF header is irregular. Copies it without
// that header, which could be taken at its word once the segments after it have been tidied.
Status drop_irregular_header(Bytes file, ByteWriter& out);

// Copies a stream of inverted CMYK, with an Adobe segment if it has none. Without one, its ink
// would be read as inverted only outside SPIFF.
Status state_inverted_ink(Bytes stream, ByteWriter& out);

}  // namespace stillcodec
