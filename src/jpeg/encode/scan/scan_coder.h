// What the entropy coders of all processes have in common.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "jpeg/encode/options.h"

namespace stillcodec::jpeg::encode {

// One row of a scan's MCUs: where each data unit of the first lies, and how far on the next does.
struct McuRow {
  struct Unit {
    const int16_t* data;  // A block, or a lossless difference with its neighbours around it.
    const uint8_t* scale_code;
    uint32_t step;  // In data units.
    uint32_t part;  // The place of its component in the scan.

    [[nodiscard]] const int16_t* block(uint32_t mcu) const {
      return data + 64 * size_t{mcu * step};
    }
    [[nodiscard]] uint8_t scale(uint32_t mcu) const { return scale_code[size_t{mcu * step}]; }
    [[nodiscard]] const int16_t* difference(uint32_t mcu) const {
      return data + size_t{mcu * step};
    }
  };

  [[nodiscard]] std::span<const Unit> units() const { return {unit.data(), unit_count}; }

  std::array<Unit, kMaxUnitsPerLargeMcu> unit{};
  size_t unit_count = 0;
  ptrdiff_t stride = 0;  // Between rows of differences.
};

struct ScanParameters {
  ScanHeader header;
  FrameType type;
  // Where each interval starts under variable quantization (T.84 C.4), or else 0.
  uint8_t initial_scale_code = 0;

  [[nodiscard]] bool codes_dc() const { return type.lossless() || header.spectral_start == 0; }
  [[nodiscard]] bool codes_ac() const { return !type.lossless() && header.spectral_end != 0; }
  [[nodiscard]] bool refines() const { return header.high_bit != 0; }
  [[nodiscard]] bool uses_table_class(size_t table_class) const {
    return table_class == 0 ? codes_dc() && !refines() : codes_ac();
  }
};

// The DC differences and scale changes of a restart interval.
class DcModel {
 public:
  explicit DcModel(const ScanParameters& scan)
      : low_bit_(scan.header.low_bit),
        kept_(scan.type.differential ? 0 : -1),
        scale_code_(scan.initial_scale_code) {}

  [[nodiscard]] bool has_scales() const { return scale_code_ != 0; }
  // Whether `code` is another than the last.
  bool change_scale(uint8_t code) { return std::exchange(scale_code_, code) != code; }

  // Only a transcoded file can have DC values so far apart that this wraps, as the decoder's sum
  // does. No category holds -32768, so the next difference makes up for the one that it lacks.
  int32_t difference(uint32_t part, const int16_t* block) {
    const int32_t wrapped = static_cast<int16_t>((block[0] >> low_bit_) - prediction_[part]);
    const int32_t coded = std::max(wrapped, -INT16_MAX);
    prediction_[part] = static_cast<int16_t>(prediction_[part] + coded) & kept_;
    return coded;
  }

 private:
  std::array<int32_t, kMaxScanComponents> prediction_{};
  uint32_t low_bit_;
  int32_t kept_;  // A differential frame predicts nothing (T.81 J.1.3.1).
  uint8_t scale_code_;
};

class ScanCoder {
 public:
  virtual ~ScanCoder() = default;

  // The MCUs from `first` to before `end`.
  virtual void encode(const McuRow& row, uint32_t first, uint32_t end) = 0;
  // Completes an entropy-coded segment, and starts afresh.
  virtual void end_interval() = 0;
};

}  // namespace stillcodec::jpeg::encode
