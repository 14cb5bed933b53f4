// Finds the data units of a scan in its frame, and predicts the samples of a lossless one.
#pragma once

#include <cstdint>

#include "jpeg/encode/frame/frame_data.h"
#include "jpeg/encode/scan/scan_coder.h"

namespace stillcodec::jpeg::encode {

class McuSource {
 public:
  Status start(MemoryBudget& memory, const FrameData& frame, const Scan& scan);

  [[nodiscard]] Size mcus() const { return layout_.mcus; }
  // Rows are asked for in order. One that `restarts` does not look at the row above.
  McuRow row(uint32_t y, bool restarts);

 private:
  int16_t* predict_rows(size_t part, uint32_t y, bool restarts);

  const FrameData* frame_ = nullptr;
  ScanHeader scan_;
  ScanLayout layout_;
  // For each component, the row above and then its rows in an MCU, each after a zero.
  Buffer<int16_t> differences_;
  Buffer<uint16_t> shifted_;  // Two rows after the point transform.
  size_t stride_ = 0;
};

}  // namespace stillcodec::jpeg::encode
