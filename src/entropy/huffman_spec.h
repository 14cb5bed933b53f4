// A Huffman code as a stream states it (T.81 B.2.4.2, Annex C).
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace stillcodec {

struct HuffmanSpec {
  std::array<uint8_t, 16> counts{};    // BITS: the number of codes of 1 to 16 bits.
  std::array<uint8_t, 256> symbols{};  // HUFFVAL, in the order of their codes.

  [[nodiscard]] constexpr size_t symbol_count() const {
    size_t total = 0;
    for (const uint8_t count : counts) total += count;
    return total;
  }

  // Whether there is room for every code. The all-ones code, which T.81 reserves, may be used.
  [[nodiscard]] constexpr bool fits() const {
    uint32_t space = 0;
    for (size_t i = 0; i < counts.size(); ++i) space += uint32_t{counts[i]} << (15 - i);
    return space <= 1U << 16 && symbol_count() <= symbols.size();
  }

  constexpr bool operator==(const HuffmanSpec&) const = default;
};

}  // namespace stillcodec
