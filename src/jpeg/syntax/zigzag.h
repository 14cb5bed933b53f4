// The order in which a block's coefficients are coded (T.81 Figure A.6).
#pragma once

#include <array>
#include <cstdint>

namespace stillcodec::jpeg {

// From the zig-zag index to row * 8 + column.
inline constexpr std::array<uint8_t, 64> kZigzag = [] {
  std::array<uint8_t, 64> order{};
  size_t next = 0;
  for (int diagonal = 0; diagonal < 15; ++diagonal) {
    for (int step = 0; step <= diagonal; ++step) {
      const int row = diagonal % 2 != 0 ? step : diagonal - step;
      const int column = diagonal - row;
      if (row < 8 && column < 8) order[next++] = static_cast<uint8_t>(row * 8 + column);
    }
  }
  return order;
}();

}  // namespace stillcodec::jpeg
