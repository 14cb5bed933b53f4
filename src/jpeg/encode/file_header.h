// What precedes the tables: SOI, the application segments, VER and comments.
#pragma once

#include <cstdint>

#include "base/byte_writer.h"
#include "jpeg/encode/plan/plan.h"

namespace stillcodec::jpeg::encode {

// `tiling` is its part of CAP1, or 0.
Version version_of(const Plan& plan, uint8_t tiling);
Status write_file_header(const Plan& plan, uint8_t tiling, ByteWriter& out);

}  // namespace stillcodec::jpeg::encode
