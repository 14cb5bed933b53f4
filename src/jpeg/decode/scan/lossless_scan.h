// Lossless scans (T.81 H.2). A subclass decodes differences, and this turns them into samples.
#pragma once

#include <array>
#include <cstdint>
#include <memory>

#include "jpeg/decode/scan/mcu_decoder.h"
#include "jpeg/decode/scan/scan_setup.h"

namespace stillcodec::jpeg {

class LosslessScan : public McuDecoder {
 public:
  static Status create(const ScanSetup& scan, CodingState& coding, MemoryBudget& memory,
                       std::unique_ptr<LosslessScan>& decoder);

  void restart() final;
  void begin_row(uint32_t row) final;
  McuProgress decode(McuRun run, int32_t limit) final;
  void discard(McuRun run) final;

  // A line of the current MCU row, before the point transform is undone.
  [[nodiscard]] const uint16_t* line(uint32_t component, uint32_t index) const {
    return components_[component].lines[index + 1];
  }

 protected:
  struct Component {
    Sampling per_mcu;
    uint32_t width = 0;
    // The line above the MCU row, then the row's own.
    std::array<uint16_t*, 5> lines{};
  };

  LosslessScan(const ScanSetup& scan, uint32_t max_sample_bytes);

  virtual Status allocate(MemoryBudget& memory);
  virtual void restart_coder() {}
  // Leaves each difference in the place of its sample.
  virtual McuProgress decode_differences(McuRun run, int32_t limit) = 0;

  const ScanSetup scan_;
  std::array<Component, kMaxScanComponents> components_;

 private:
  void reconstruct(const Component& component, McuRun run) const;

  Buffer<uint16_t> samples_;
  uint16_t neutral_;  // The first prediction.
  bool restarted_ = true;
  // While in the first row of a restart interval: the MCU where it began.
  std::optional<uint32_t> interval_start_;
};

}  // namespace stillcodec::jpeg
