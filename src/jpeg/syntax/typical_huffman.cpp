#include "jpeg/syntax/typical_huffman.h"

#include <algorithm>
#include <initializer_list>

namespace stillcodec::jpeg {
namespace {

// The 16-bit codes go to the remaining symbols of Figure F.1, in ascending order.
constexpr HuffmanSpec ac_spec(const std::array<uint8_t, 16>& counts,
                              std::initializer_list<uint8_t> shorter) {
  HuffmanSpec spec{counts, {}};
  size_t next = 0;
  for (const uint8_t symbol : shorter) spec.symbols[next++] = symbol;
  for (int symbol = 0; symbol < 256; ++symbol) {
    const int size = symbol & 15;
    if (size >= 1 && size <= 10 && std::count(shorter.begin(), shorter.end(), symbol) == 0) {
      spec.symbols[next++] = static_cast<uint8_t>(symbol);
    }
  }
  return spec;
}

}  // namespace

constexpr std::array<HuffmanSpec, 2> kTypicalDcHuffman{{
    {{0, 1, 5, 1, 1, 1, 1, 1, 1}, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}},
    {{0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1}, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}},
}};

constexpr std::array<HuffmanSpec, 2> kTypicalAcHuffman{
    ac_spec({0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125},
            {0x01, 0x02, 0x03, 0x00, 0x04, 0x11, 0x05, 0x12, 0x21, 0x31, 0x41, 0x06, 0x13,
             0x51, 0x61, 0x07, 0x22, 0x71, 0x14, 0x32, 0x81, 0x91, 0xA1, 0x08, 0x23, 0x42,
             0xB1, 0xC1, 0x15, 0x52, 0xD1, 0xF0, 0x24, 0x33, 0x62, 0x72, 0x82}),
    ac_spec(
        {0, 2, 1, 2, 4, 4, 3, 4, 7, 5, 4, 4, 0, 1, 2, 119},
        {0x00, 0x01, 0x02, 0x03, 0x11, 0x04, 0x05, 0x21, 0x31, 0x06, 0x12, 0x41, 0x51, 0x07, 0x61,
         0x71, 0x13, 0x22, 0x32, 0x81, 0x08, 0x14, 0x42, 0x91, 0xA1, 0xB1, 0xC1, 0x09, 0x23, 0x33,
         0x52, 0xF0, 0x15, 0x62, 0x72, 0xD1, 0x0A, 0x16, 0x24, 0x34, 0xE1, 0x25, 0xF1})};

}  // namespace stillcodec::jpeg
