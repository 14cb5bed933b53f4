// The encoder's side of Huffman coding: the best table for a set of symbols, and its codes.
#pragma once

#include <array>
#include <cstdint>

#include "entropy/huffman_spec.h"

namespace stillcodec {

using SymbolCounts = std::array<uint64_t, 256>;

// The shortest encoding of the symbols that occur, with no code above 16 bits and none all ones.
HuffmanSpec optimal_huffman_spec(const SymbolCounts& counts);

// In every JPEG table, a symbol's low four bits count the extra bits that follow its code. An entry
// leaves room for them, so that one OR completes it.
struct HuffmanCode {
  uint32_t bits = 0;
  uint16_t length = 0;  // 0 for a symbol without a code.
  uint16_t extra_mask = 0;
};
using HuffmanCodes = std::array<HuffmanCode, 256>;

// T.81 Annex C.
HuffmanCodes huffman_codes(const HuffmanSpec& spec);

}  // namespace stillcodec
