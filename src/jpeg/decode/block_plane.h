// The quantized coefficients of one component.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "dsp/block.h"
#include "jpeg/decode/row_store.h"
#include "jpeg/syntax/tables.h"
#include "jpeg/syntax/zigzag.h"

namespace stillcodec::jpeg {

// From the zig-zag index to the index in a Block.
inline constexpr std::array<uint8_t, 64> kCoefficientIndex = [] {
  std::array<uint8_t, 64> index{};
  for (size_t k = 0; k < index.size(); ++k) index[k] = dsp::kBlockIndex[kZigzag[k]];
  return index;
}();

struct BlockPlane {
  // Makes the rows above `end` exist in each store that is in use.
  Status reach(uint32_t end) {
    STILLCODEC_TRY(blocks.reach(end));
    if (nonzero.configured()) STILLCODEC_TRY(nonzero.reach(end));
    return scales.configured() ? scales.reach(end) : Status();
  }

  RowStore<dsp::Block> blocks;  // Rows are padded to whole MCUs.
  // For a progressive frame: bit k is set once AC coefficient k, in zig-zag order, is not zero.
  RowStore<uint64_t> nonzero;
  // Under DQS: each block's SCALE_CODE, or 0 for a Q_SCALE of 16 that no code has set.
  RowStore<uint8_t> scales;
  uint8_t scale_table = 0;
  // The table in force at the component's first scan.
  std::optional<QuantizationTable> quantization;
};

}  // namespace stillcodec::jpeg
