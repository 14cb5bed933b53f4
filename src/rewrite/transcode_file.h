// Transcodes and edits a JPEG file, and keeps the SPIFF header and directory that it may have.
#pragma once

#include "base/byte_writer.h"
#include "base/diagnostics.h"
#include "rewrite/options.h"

namespace stillcodec {

// `diagnostics` is told of whatever an edit had to drop. `out` must not be drained meanwhile.
Status transcode_file(Bytes file, const TranscodeOptions& options, Diagnostics& diagnostics,
                      ByteWriter& out);

}  // namespace stillcodec
