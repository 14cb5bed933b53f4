// Changes the entropy coding or the scans of a JPEG, and keeps its coefficients, its structure of
// tiles and stages, and its metadata.
#pragma once

#include "base/byte_writer.h"
#include "jpeg/encode/recode/frame_edit.h"
#include "rewrite/options.h"

namespace stillcodec {

// For a bare JPEG stream. It makes the edit of `request`, and gives what that came to. It leaves
// the options' own edits and all metadata to rewrite/transcode_file.h. `out` must not be drained
// meanwhile.
Result<jpeg::encode::FrameEdit> transcode_stream(Bytes file, const TranscodeOptions& options,
                                                 ByteWriter& out,
                                                 const jpeg::encode::EditRequest& request = {});

}  // namespace stillcodec
