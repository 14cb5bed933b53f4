// Walks the MCUs of a scan, and stores what they hold (T.81 A.2, E.2).
#pragma once

#include <array>
#include <cstdint>
#include <memory>

#include "conformance/reference/coded_frame.h"
#include "conformance/reference/unit_reader.h"

namespace stillcodec::conformance {

class ScanReader {
 public:
  // `area` is the part of the frame that the scan covers.
  ScanReader(const ScanCoding& coding, const Rect& area, CodedFrame& frame);

  // With `keep_values`, the frame gets the coefficients or samples.
  Status prepare(MemoryBudget& memory, bool keep_values);

  [[nodiscard]] const jpeg::ScanLayout& layout() const { return layout_; }

  // Reads the segment of one restart interval, as far as its first fault.
  std::optional<UnitReader::Fault> read(Bytes segment, uint32_t first_mcu, uint32_t count);

 private:
  struct Neighbour {
    int32_t difference;
    uint16_t sample;
  };
  // An MCU has up to four rows of samples, and predicts from one more.
  static constexpr uint32_t kRowsKept = 8;

  Status allocate(MemoryBudget& memory, size_t j, bool keep_values);
  // `x` and `y` count data units from the corner of the scan.
  void read_block(size_t j, uint32_t x, uint32_t y);
  void read_sample(size_t j, uint32_t x, uint32_t y);
  [[nodiscard]] std::optional<size_t> index_in_frame(size_t j, uint32_t x, uint32_t y) const;
  [[nodiscard]] CodedComponent& component(size_t j) const {
    return frame_.components[coding_.scan.component[j].index];
  }

  ScanCoding coding_;
  CodedFrame& frame_;
  jpeg::ScanLayout layout_;
  std::unique_ptr<UnitReader> reader_;
  uint32_t first_mcu_row_ = 0;  // Of the restart interval.
  uint8_t scale_ = jpeg::kUnitScale;
  std::array<int16_t, jpeg::kMaxScanComponents> last_dc_{};
  std::array<Buffer<Neighbour>, jpeg::kMaxScanComponents> rows_;
  std::array<int16_t, 64> spare_block_{};
};

}  // namespace stillcodec::conformance
