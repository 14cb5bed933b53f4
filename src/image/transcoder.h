// Changes the entropy coding or the scans of a JPEG, and keeps its coefficients, its structure of
// tiles and stages, and its metadata.
#pragma once

#include <cstdint>

#include "base/byte_writer.h"
#include "base/limits.h"
#include "jpeg/encode/options.h"

namespace stillcodec {

struct TranscodeOptions {
  jpeg::encode::CodingOptions coding;  // See jpeg::encode::FrameRecoder.
  uint8_t process = 0;                 // If not 0, the result must be of this process.
  Bytes tables;                        // For an abbreviated stream.
  bool strict = true;                  // Or else it keeps what there is of a damaged file.
  Limits limits;
};

// `out` must not be drained meanwhile.
Status transcode(Bytes file, const TranscodeOptions& options, ByteWriter& out);

}  // namespace stillcodec
