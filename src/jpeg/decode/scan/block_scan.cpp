#include "jpeg/decode/scan/block_scan.h"

#include <algorithm>

namespace stillcodec::jpeg {

BlockScan::BlockScan(const BlockScanSetup& setup, uint32_t max_block_bytes)
    : McuDecoder({setup.scan.type.arithmetic, max_block_bytes * setup.scan.layout.units_per_mcu,
                  !setup.scan.type.progressive()}),
      scan_(setup.scan),
      segment_(setup.coding.segment),
      tables_(setup.tables),
      planes_(setup.planes),
      prediction_mask_(setup.scan.type.differential ? 0 : -1) {}

void BlockScan::begin_row(uint32_t row) {
  Slot* slot = slots_.data();
  for (uint32_t j = 0; j < scan_.header.component_count; ++j) {
    const auto& [per_mcu, first_column, first_row] = scan_.layout.component[j];
    BlockPlane& plane = *planes_[j];
    const uint32_t top = first_row + row * per_mcu.vertical;
    if (j == 0 && plane.nonzero.configured()) nonzero_ = plane.nonzero.row(top) + first_column;
    for (uint32_t y = top; y < top + per_mcu.vertical; ++y) {
      for (uint32_t x = first_column; x < first_column + per_mcu.horizontal; ++x) {
        uint8_t* scale = plane.scales.configured() ? plane.scales.row(y) + x : nullptr;
        *slot++ = {plane.blocks.row(y) + x, scale, per_mcu.horizontal, j, &tables_[j]};
      }
    }
  }
}

void BlockScan::discard(McuRun run) {
  if (scan_.type.progressive()) return;
  for (const Slot& slot : slots()) {
    for (size_t mcu = run.first; mcu < run.end; ++mcu) slot.block[slot.stride * mcu] = {};
  }
}

}  // namespace stillcodec::jpeg
