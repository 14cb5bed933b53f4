// Builds small JPEG streams byte by byte.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <vector>

namespace stillcodec::test {

using Data = std::vector<uint8_t>;

inline Data text(std::string_view characters) { return {characters.begin(), characters.end()}; }

inline Data join(std::initializer_list<Data> parts) {
  Data all;
  for (const Data& part : parts) all.insert(all.end(), part.begin(), part.end());
  return all;
}

inline Data segment(uint8_t marker, const Data& parameters) {
  const size_t length = parameters.size() + 2;
  return join({{0xFF, marker, static_cast<uint8_t>(length >> 8), static_cast<uint8_t>(length)},
               parameters});
}

// One 8-bit component.
inline Data frame(uint8_t marker, uint8_t width, uint8_t height) {
  return segment(marker, {8, 0, height, 0, width, 1, 1, 0x11, 0});
}

// Ss, Se, and Ah with Al. Then the coded data, written in '0' and '1' with spaces as wanted.
inline Data scan(uint8_t start, uint8_t end, uint8_t approximation, std::string_view bits) {
  Data bytes = segment(0xDA, {1, 1, 0, start, end, approximation});
  size_t count = 0;
  for (const char bit : bits) {
    if (bit == ' ') continue;
    if (count % 8 == 0) bytes.push_back(0xFF);
    if (bit == '0') bytes.back() ^= 0x80 >> count % 8;
    ++count;
  }
  if (bytes.back() == 0xFF) bytes.push_back(0);
  return bytes;
}

// SOI, tables, `parts` and EOI. Every quantization step is 8, so a DC coefficient of n gives
// samples of 128 + n. A DC category from 0 to 3 is coded as its three bits, and the end of a block
// as 0.
inline Data image(std::initializer_list<Data> parts) {
  return join({{0xFF, 0xD8},
               segment(0xDB, join({{0}, Data(64, 8)})),
               segment(0xC4, join({{0x00, 0, 0, 4}, Data(13), {0, 1, 2, 3}})),
               segment(0xC4, join({{0x10, 1}, Data(15), {0}})),
               join(parts),
               {0xFF, 0xD9}});
}

}  // namespace stillcodec::test
