// Transcodes a JPEG file, and keeps the SPIFF header and directory that it may have.
#pragma once

#include "rewrite/transcoder.h"

namespace stillcodec {

// `out` must not be drained meanwhile.
Status transcode_file(Bytes file, const TranscodeOptions& options, ByteWriter& out);

}  // namespace stillcodec
