// The encoder that every format implements: rows in, bytes out to the ByteWriter it was given.
#pragma once

#include <cstdint>

#include "base/memory.h"
#include "base/status.h"

namespace stillcodec {

class FormatEncoder {
 public:
  virtual ~FormatEncoder() = default;

  // Takes the next `count` rows, without gaps, in the PixelLayout that the encoder was made for.
  // A single-pass mode writes their bytes as it goes. The others keep what they need for finish().
  virtual Status write_rows(Bytes rows, uint32_t count) = 0;

  // Follows the last row, and completes the stream.
  virtual Status finish() = 0;
};

}  // namespace stillcodec
