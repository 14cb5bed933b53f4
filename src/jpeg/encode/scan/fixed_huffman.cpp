#include "jpeg/encode/scan/fixed_huffman.h"

#include <cstdlib>

#include "entropy/huffman_encoding.h"
#include "jpeg/syntax/extensions.h"
#include "jpeg/syntax/typical_huffman.h"

namespace stillcodec::jpeg::encode {
namespace {

// Halves with each step from the `likeliest` category, so that each step costs one bit more.
uint64_t weight_of(uint32_t category, uint32_t likeliest) {
  return uint64_t{1} << (32 - std::abs(static_cast<int>(category - likeliest)));
}

SymbolCounts difference_weights(const FrameData& frame) {
  const FrameHeader& header = frame.header;
  const uint32_t last = header.type.lossless() ? 16 : header.precision + 3;
  const uint32_t likeliest =
      header.type.lossless() ? header.precision * 3 / 8 : header.precision - 5;
  SymbolCounts weights{};
  for (uint32_t category = 0; category <= last; ++category) {
    weights[category] = weight_of(category, likeliest);
  }
  if (frame.quantization.scale_table) weights[kScaleChangeSymbol] = weight_of(2, 0);
  return weights;
}

// The symbols of the typical table keep their odds.
SymbolCounts ac_weights(const FrameHeader& header, const HuffmanSpec& typical) {
  const HuffmanCodes codes = huffman_codes(typical);
  const uint32_t last = header.precision + (header.type.differential ? 3 : 2);
  SymbolCounts weights{};
  for (uint32_t symbol = 0; symbol < weights.size(); ++symbol) {
    const uint32_t run = symbol >> 4;
    const uint32_t category = symbol & 15;
    if (codes[symbol].length != 0) {
      weights[symbol] = weight_of(codes[symbol].length - category, 0);
    } else if (category == 0 && header.type.progressive()) {
      weights[symbol] = weight_of(4 + run, 0);
    } else if (category != 0 && category <= last) {
      weights[symbol] = 1;
    }
    // Four more bits of precision give large values after short runs.
    if (header.precision == 12 && run == 0 && category != 0 && category <= last) {
      weights[symbol] += weight_of(category, 3) / 8;
    }
  }
  return weights;
}

}  // namespace

bool typical_huffman_suffices(const FrameData& frame) {
  const FrameType type = frame.header.type;
  return frame.header.precision == 8 && !type.progressive() && !type.lossless() &&
         !type.differential && !frame.quantization.scale_table;
}

HuffmanSpec fixed_huffman_spec(const FrameData& frame, size_t table_class, size_t slot) {
  const HuffmanSpec& typical = (table_class == 0 ? kTypicalDcHuffman : kTypicalAcHuffman)[slot % 2];
  if (typical_huffman_suffices(frame)) return typical;
  return optimal_huffman_spec(table_class == 0 ? difference_weights(frame)
                                               : ac_weights(frame.header, typical));
}

}  // namespace stillcodec::jpeg::encode
