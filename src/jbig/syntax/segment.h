// The pieces of the data that follows a header: coded bytes and markers (T.82 6.2.5 and 6.2.6).
#pragma once

#include <cstdint>
#include <optional>

#include "base/byte_writer.h"
#include "base/memory.h"
#include "base/status.h"
#include "jbig/syntax/header.h"

namespace stillcodec::jbig {

inline constexpr uint8_t kEscape = 0xFF;  // ESC

// The byte after ESC (T.82 Table 2). Any other value is a fault.
enum class Marker : uint8_t {
  data,              // STUFF, or no marker at all: a stretch of PSCD.
  reserved,          // RESERVE
  stripe_end,        // SDNORM
  stripe_end_reset,  // SDRST
  abort,             // ABORT
  new_length,        // NEWLEN
  move,              // ATMOVE
  comment,           // COMMENT
};

// The adaptive pixel lies this far left of and above the target. Both 0 mean its default place.
struct Offset {
  int8_t x = 0;   // τX
  uint8_t y = 0;  // τY

  constexpr bool operator==(const Offset&) const = default;
};

struct Segment {
  Marker marker = Marker::data;
  uint32_t size = 0;    // In bytes, without the text of a comment.
  uint32_t number = 0;  // YD of NEWLEN, yAT of ATMOVE or Lc of COMMENT.
  Offset offset;        // Of ATMOVE.

  [[nodiscard]] bool ends_stripe() const {
    return marker == Marker::stripe_end || marker == Marker::stripe_end_reset;
  }
};

// The segment at the start of `bytes`, or nothing if they are too few to hold it. Coded data comes
// in pieces of a few kilobytes at most, and no piece ends inside a stuffed ESC.
std::optional<Segment> read_segment(Bytes bytes);
// For any marker. The caller writes the text of a comment after it.
void write_segment(const Segment& segment, ByteWriter& out);

// Whether the adaptive pixel may go there in this layer: inside the field that the header allows,
// among the pixels already coded, and not onto another pixel of the template (T.82 6.7.3).
bool is_allowed(Offset offset, const Header& header, uint32_t layer);

}  // namespace stillcodec::jbig
