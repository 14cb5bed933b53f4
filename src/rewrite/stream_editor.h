// Transcodes a JPEG stream with the edits and the stripping that the options ask for: first its
// frame, then its trailer, and last its metadata, which describes both.
#pragma once

#include "base/byte_writer.h"
#include "base/image_info.h"
#include "rewrite/change.h"

namespace stillcodec {

[[nodiscard]] bool asks_for_edits(const TranscodeOptions& options);

// `info` is that of the file, whose SPIFF header may say more than the stream. `out` must not be
// drained meanwhile.
Result<Change> edit_stream(const EditContext& context, Bytes stream, const ImageInfo& info,
                           const TranscodeOptions& options, ByteWriter& out);

}  // namespace stillcodec
