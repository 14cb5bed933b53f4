// How the samples of one pixel lie in memory.
#pragma once

#include <cstddef>
#include <cstdint>

namespace stillcodec {

// Channels are interleaved. A sample takes a byte up to 8 bits, and a uint16_t above.
struct PixelFormat {
  uint32_t channels = 4;
  uint32_t bit_depth = 8;

  [[nodiscard]] constexpr size_t bytes() const {
    return size_t{channels} * (bit_depth > 8 ? 2 : 1);
  }
  constexpr bool operator==(const PixelFormat&) const = default;
};

inline constexpr PixelFormat kRgba{4, 8};

}  // namespace stillcodec
