// Changes the entropy coding or the scans of a JPEG, and keeps its coefficients, its structure of
// tiles and stages, and its metadata.
#pragma once

#include <cstdint>

#include "base/byte_writer.h"
#include "base/limits.h"
#include "jpeg/encode/options.h"

namespace stillcodec {

// Which of the decoder's warnings are passed over: none, the harmless ones, or all. The others are
// errors.
enum class Tolerance : uint8_t { none, stray_data, damage };

struct TranscodeOptions {
  jpeg::encode::CodingOptions coding;  // See jpeg::encode::FrameRecoder.
  uint8_t process = 0;                 // If not 0, the result must be of this process.
  Bytes tables;                        // For an abbreviated stream.
  Tolerance tolerance = Tolerance::stray_data;
  Limits limits;
};

// For a bare JPEG stream: rewrite/transcode_file.h takes SPIFF too. `out` must not be drained
// meanwhile.
Status transcode_stream(Bytes file, const TranscodeOptions& options, ByteWriter& out);

}  // namespace stillcodec
