// Cuts a stream into markers and marker segments as its bytes arrive (T.81 B.1.1).
#pragma once

#include <cstdint>
#include <optional>

#include "base/byte_reader.h"
#include "base/input_window.h"
#include "base/status.h"

namespace stillcodec::jpeg {

struct Segment {
  uint8_t marker = 0;
  uint64_t offset = 0;       // Of the 0xFF next to the marker's code.
  Bytes parameters;          // After the length. Valid until the input is extended.
  uint64_t stray_bytes = 0;  // Passed over just before the marker and its fill bytes.
  uint64_t stray_offset = 0;
  bool bad_length = false;  // The length was below 2.

  [[nodiscard]] ByteReader reader() const { return ByteReader(parameters, offset + 4); }
  // Fails if `used`, a reader of this segment, wanted more than there is.
  Status check_length(const ByteReader& used) const;
};

class SegmentScanner {
 public:
  // Consumes the next segment, or gives nothing if it has not all arrived. Reserved marker codes
  // count as stray bytes, as they have no defined length.
  std::optional<Segment> next(InputWindow& input);

 private:
  uint64_t stray_bytes_ = 0;
  uint64_t stray_offset_ = 0;
};

}  // namespace stillcodec::jpeg
