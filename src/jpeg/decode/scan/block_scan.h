// What the DCT scans share: where each block of an MCU lives, and the state of DC decoding.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>

#include "jpeg/decode/block_plane.h"
#include "jpeg/decode/scan/mcu_decoder.h"
#include "jpeg/decode/scan/scan_setup.h"

namespace stillcodec::jpeg {

struct BlockScanSetup {
  const ScanSetup& scan;
  CodingState& coding;
  ScanTables tables;
  std::array<BlockPlane*, kMaxScanComponents> planes;
};

class BlockScan : public McuDecoder {
 public:
  void begin_row(uint32_t row) final;
  void discard(McuRun run) final;

 protected:
  // One of the blocks of an MCU. That of MCU m is `stride * m` further on.
  struct Slot {
    dsp::Block* block;
    uint8_t* scale;  // Null unless quantization is variable.
    uint32_t stride;
    uint32_t component;  // In the scan.
    const ComponentTables* tables;
  };

  struct DcState {
    std::array<int16_t, kMaxScanComponents> prediction{};
    uint8_t scale_code = 0;
  };

  BlockScan(const BlockScanSetup& setup, uint32_t max_block_bytes);

  [[nodiscard]] std::span<const Slot> slots() const {
    return {slots_.data(), scan_.layout.units_per_mcu};
  }

  // A block's DC, from the difference that was coded for it.
  [[gnu::always_inline]] int16_t predict_dc(uint32_t component, int32_t difference) {
    int16_t& prediction = dc_.prediction[component];
    const auto value = static_cast<int16_t>(prediction + difference);
    prediction = static_cast<int16_t>(value & prediction_mask_);
    return value;
  }
  [[gnu::always_inline]] void set_scale(const Slot& slot, size_t mcu) const {
    if (slot.scale != nullptr) slot.scale[slot.stride * mcu] = dc_.scale_code;
  }
  // Both, and the point transform.
  [[gnu::always_inline]] void set_dc(const Slot& slot, uint32_t mcu, int32_t difference) {
    slot.block[size_t{slot.stride} * mcu].at[0] =
        static_cast<int16_t>(predict_dc(slot.component, difference) << scan_.header.low_bit);
    set_scale(slot, mcu);
  }

  const ScanSetup scan_;
  CodedSegment& segment_;
  DcState dc_;
  uint64_t* nonzero_ = nullptr;  // Of the first slot, in a progressive frame.

 private:
  ScanTables tables_;
  std::array<BlockPlane*, kMaxScanComponents> planes_;
  std::array<Slot, kMaxDecodedUnitsPerMcu> slots_{};
  int16_t prediction_mask_;  // A differential frame predicts nothing (T.81 J.2.3.1).
};

// Adds the next bit to the magnitude of a coefficient that is not zero (T.81 G.1.2.3).
inline void refine_magnitude(int16_t& coefficient, int32_t bit) {
  const int32_t sign = coefficient >> 15;
  coefficient = static_cast<int16_t>(coefficient + ((bit ^ sign) - sign));
}

Status create_huffman_sequential(const BlockScanSetup& setup, std::unique_ptr<McuDecoder>& decoder);
Status create_huffman_progressive(const BlockScanSetup& setup,
                                  std::unique_ptr<McuDecoder>& decoder);
Status create_arithmetic_dct(const BlockScanSetup& setup, std::unique_ptr<McuDecoder>& decoder);

}  // namespace stillcodec::jpeg
