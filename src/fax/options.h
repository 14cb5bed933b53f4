// How a fax stream is coded and framed. The stream itself says none of it.
#pragma once

#include <cstdint>
#include <optional>

namespace stillcodec::fax {

enum class Scheme : uint8_t {
  mh,   // T.4, one-dimensional.
  mr,   // T.4, two-dimensional: a tag bit before each row says how it is coded.
  mmr,  // T.6
};

struct Options {
  Scheme scheme = Scheme::mmr;
  // Whether an EOL precedes each row. By default an encoder writes them for MH and MR, and a
  // decoder expects them once it has met one.
  std::optional<bool> end_of_line;
  // Each row starts a new byte. An EOL then ends the byte before it, or is followed by padding.
  bool byte_aligned = false;
  bool lsb_first = false;
  bool inverted = false;  // The runs that are coded as white are black.

  // For decoding only. A height of 0 is unknown.
  uint32_t width = 0;
  uint32_t height = 0;

  // For encoding only.
  uint32_t k = 4;            // In MR, one row in this many is one-dimensional.
  bool end_of_block = true;  // RTC or EOFB follows the last row.
  double threshold = 0.5;    // See bilevel::Separator.
};

}  // namespace stillcodec::fax
