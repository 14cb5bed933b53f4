// The frame header (T.81 B.2.2), which DHP shares, and the geometry that follows from it (A.1.1).
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "base/geometry.h"
#include "base/image_info.h"
#include "jpeg/syntax/markers.h"
#include "jpeg/syntax/segment.h"

namespace stillcodec::jpeg {

// In the order of the low two bits of an SOF marker.
enum class Mode : uint8_t { baseline, sequential, progressive, lossless };

struct FrameType {
  Mode mode = Mode::baseline;
  bool differential = false;
  bool arithmetic = false;

  static constexpr FrameType of(uint8_t sof) {
    return {static_cast<Mode>(sof & 3), (sof & 4) != 0, (sof & 8) != 0};
  }
  [[nodiscard]] constexpr uint8_t marker() const {
    return kSof0 | static_cast<uint8_t>(mode) | (differential ? 4 : 0) | (arithmetic ? 8 : 0);
  }
  [[nodiscard]] constexpr bool progressive() const { return mode == Mode::progressive; }
  [[nodiscard]] constexpr bool lossless() const { return mode == Mode::lossless; }
  // The side of a data unit: a block or a sample.
  [[nodiscard]] constexpr uint32_t unit_size() const { return lossless() ? 1 : 8; }
};

struct FrameComponent {
  uint8_t id = 0;  // Ci
  Sampling sampling;
  uint8_t quantization_table = 0;  // Tqi
};

// The samples that a component has where the fullest has `length`.
constexpr uint32_t subsampled(uint32_t length, uint32_t factor, uint32_t max_factor) {
  return static_cast<uint32_t>((uint64_t{length} * factor + max_factor - 1) / max_factor);
}
constexpr Size subsampled(Size size, Sampling sampling, Sampling max) {
  return {subsampled(size.width, sampling.horizontal, max.horizontal),
          subsampled(size.height, sampling.vertical, max.vertical)};
}

// Stands in for a height that DNL will give. Some scanners write it in place of 0.
inline constexpr uint32_t kProvisionalHeight = 65535;

struct FrameHeader {
  FrameType type;               // Has no meaning in DHP.
  uint8_t precision = 8;        // P
  Size size;                    // X and Y. A height of 0 is left to DNL.
  uint8_t component_count = 0;  // Nf
  std::array<FrameComponent, kMaxComponents> component{};

  [[nodiscard]] std::span<const FrameComponent> components() const {
    return {component.data(), component_count};
  }
  [[nodiscard]] Sampling max_sampling() const;
  [[nodiscard]] Size component_size(size_t index) const {
    return subsampled(size, component[index].sampling, max_sampling());
  }
};

// Reads SOFn or DHP, and keeps the values as they are.
Status read_frame_header(const Segment& segment, FrameHeader& frame);
// Fails for values that leave nothing to decode by.
Status check_decodable(const FrameHeader& frame, const Segment& segment);

// The one number of DRI (B.2.4.4) or DNL (B.2.5).
Result<uint32_t> read_count(const Segment& segment);

// EXP (B.3.3). Each is 0 or 1.
struct Expansion {
  uint8_t horizontal = 0;  // Eh
  uint8_t vertical = 0;    // Ev
};
Result<Expansion> read_expansion(const Segment& segment);

}  // namespace stillcodec::jpeg
