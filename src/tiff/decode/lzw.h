// The LZW of TIFF 6.0 section 13, and the variant that libtiff wrote before 1992.
#pragma once

#include <array>

#include "tiff/decode/options.h"

namespace stillcodec::tiff {

// A table entry is not a chain of prefixes, but the place in the output where its string was last
// written. Each code then costs one copy, which for most is a single vector.
class Lzw {
 public:
  // This many bytes after the input are loaded, and after the output overwritten.
  static constexpr size_t kPadding = 16;

  Lzw();
  Expansion expand(Bytes in, std::span<uint8_t> out);

 private:
  struct Entry {
    const uint8_t* start;
    uint32_t length;
  };

  template <bool kIsOld>
  Expansion run(Bytes in, std::span<uint8_t> out);

  std::array<uint8_t, 256 + kPadding> literals_{};
  // The last takes what is added to a full table.
  std::array<Entry, 4097> table_{};
};

}  // namespace stillcodec::tiff
