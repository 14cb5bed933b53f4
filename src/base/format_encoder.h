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

  // For a caller that must not be kept waiting: after the last row, does a few milliseconds of what
  // finish() would do. False if the rest cannot be divided.
  virtual Result<bool> finish_part() { return false; }

  // Follows the last row, and completes the stream.
  virtual Status finish() = 0;
};

// Calls `do_part`, which gives a Result<bool>, for as long as that says that there is more.
Status do_all_parts(auto do_part) {
  for (;;) {
    STILLCODEC_ASSIGN(const bool more, do_part());
    if (!more) return {};
  }
}

}  // namespace stillcodec
