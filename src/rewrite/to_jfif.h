// Takes the JPEG out of a SPIFF file, without recoding.
#pragma once

#include "base/byte_writer.h"
#include "base/limits.h"

namespace stillcodec {

// Writes JFIF with the file's resolution, and with its orientation in EXIF. JFIF has no RGB, so
// that gets an Adobe segment instead.
Status spiff_to_jfif(Bytes file, const Limits& limits, ByteWriter& out);

}  // namespace stillcodec
