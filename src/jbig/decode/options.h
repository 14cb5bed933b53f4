// What a JBIG stream does not say about itself.
#pragma once

#include <cstdint>
#include <optional>

namespace stillcodec::jbig {

struct DecodeOptions {
  // Whether several planes hold grey levels in Gray code or in binary.
  bool gray_code = true;
  // The first bit of each byte is its least significant, in the header too. See LsbFirstDecoder.
  bool lsb_first = false;
  // The planes that make the picture. One beyond the last is left out, as is any after the 16th.
  uint32_t first_plane = 0;
  std::optional<uint32_t> planes{};
  // Keeps all the code of a lone layer 0, as a further BIE needs, however large it is.
  bool expect_more = false;
};

}  // namespace stillcodec::jbig
