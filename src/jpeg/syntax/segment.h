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
  bool bad_marker = false;  // It is damaged, and the parameters show that it was that of EXIF.

  [[nodiscard]] ByteReader reader() const { return ByteReader(parameters, offset + 4); }
  // Fails if `used`, a reader of this segment, wanted more than there is.
  Status check_length(const ByteReader& used) const;
};

class SegmentScanner {
 public:
  // Consumes the next segment, or gives nothing if it has not all arrived. Reserved marker codes
  // count as stray bytes, as they have no defined length. So does a thumbnail that damage has laid
  // bare, which would otherwise be taken for the picture.
  std::optional<Segment> next(InputWindow& input);
  // Likewise. `complete` says that no more bytes will come.
  std::optional<Segment> next(ByteReader& input, bool complete);
  // For a stream whose SOI has been read by someone else.
  void skip_soi() { part_ = Part::header; }

 private:
  enum class Part : uint8_t { before_soi, header, scans };
  enum class Found : uint8_t { nothing, marker, damaged_exif };

  static size_t length_of_thumbnail(Bytes bytes);
  Found find_marker(ByteReader& input, bool complete);
  void pass_over(ByteReader& input, size_t count);

  Part part_ = Part::before_soi;
  uint32_t thumbnail_searches_left_ = 4;
  uint64_t stray_bytes_ = 0;
  uint64_t stray_offset_ = 0;
};

}  // namespace stillcodec::jpeg
