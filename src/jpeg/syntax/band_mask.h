// Sets of a block's coefficients, with bit k for zig-zag index k.
#pragma once

#include <cstdint>

namespace stillcodec::jpeg {

// The band from `first` to `last`, both included.
constexpr uint64_t band_mask(uint32_t first, uint32_t last) {
  return (UINT64_MAX << first) & (UINT64_MAX >> (63 - last));
}

}  // namespace stillcodec::jpeg
