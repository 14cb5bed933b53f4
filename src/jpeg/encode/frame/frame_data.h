// The samples and coefficients of a frame: all of them, or a ring of the rows in hand.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

#include "base/memory.h"
#include "jpeg/syntax/frame_header.h"
#include "jpeg/syntax/tables.h"

namespace stillcodec::jpeg::encode {

// A band is a row of DCT MCUs. Lossless frames are handled in the same bands.
inline uint32_t band_height(const FrameHeader& frame) { return 8U * frame.max_sampling().vertical; }
inline uint32_t band_count(const FrameHeader& frame) {
  return ceil_div(frame.size.height, band_height(frame));
}

// A component that is quantized or sampled otherwise than the first is taken for chroma.
inline bool is_chroma(const FrameHeader& frame, size_t index) {
  const FrameComponent& component = frame.component[index];
  return component.quantization_table != frame.component[0].quantization_table ||
         component.sampling != frame.component[0].sampling;
}

// `look_ahead` is a ring that also has room for the band after the one in hand.
enum class Extent : uint8_t { ring, look_ahead, whole };

// Differences are held in two's complement.
class SamplePlane {
 public:
  Status allocate(MemoryBudget& memory, const FrameHeader& frame, size_t component, Extent extent);

  // Repeats the last column, and the last row if the band has it, to whole MCUs (T.81 A.2.4).
  void pad_band(uint32_t band);

  void fill(uint16_t value) { std::fill(samples_.begin(), samples_.end(), value); }

  [[nodiscard]] uint16_t* row(uint32_t y) { return &samples_[y % rows_held_ * stride_]; }
  [[nodiscard]] const uint16_t* row(uint32_t y) const {
    return &samples_[y % rows_held_ * stride_];
  }
  // Leaves room for kernels that write whole vectors.
  [[nodiscard]] size_t stride() const { return stride_; }
  [[nodiscard]] Size size() const { return size_; }

 private:
  Buffer<uint16_t> samples_;
  Size size_;
  uint32_t padded_width_ = 0;
  uint32_t band_rows_ = 0;
  uint32_t rows_held_ = 0;
  size_t stride_ = 0;
};

class BlockPlane {
 public:
  Status allocate(MemoryBudget& memory, const FrameHeader& frame, size_t component, Extent extent);

  // Fills the blocks that only complete an MCU with what costs the fewest bits.
  void pad_band(uint32_t band, bool differential);

  void clear() { std::fill(coefficients_.begin(), coefficients_.end(), 0); }

  [[nodiscard]] int16_t* block(uint32_t x, uint32_t y) { return &coefficients_[64 * index(x, y)]; }
  [[nodiscard]] const int16_t* block(uint32_t x, uint32_t y) const {
    return &coefficients_[64 * index(x, y)];
  }
  // SCALE_CODE (T.84 C.2), which counts only under variable quantization.
  [[nodiscard]] uint8_t* scale_code(uint32_t x, uint32_t y) { return &scale_codes_[index(x, y)]; }
  [[nodiscard]] const uint8_t* scale_code(uint32_t x, uint32_t y) const {
    return &scale_codes_[index(x, y)];
  }
  // In blocks that hold samples.
  [[nodiscard]] Size size() const { return size_; }

 private:
  [[nodiscard]] size_t index(uint32_t x, uint32_t y) const {
    return size_t{y % rows_held_} * padded_width_ + x;
  }

  Buffer<int16_t> coefficients_;
  Buffer<uint8_t> scale_codes_;
  Size size_;
  Sampling sampling_;
  uint32_t padded_width_ = 0;
  uint32_t rows_held_ = 0;
};

// A plane for each component. Storage from an earlier frame is used again.
template <typename Plane>
Status allocate_planes(ObjectArray<Plane>& planes, MemoryBudget& memory, const FrameHeader& frame,
                       Extent extent) {
  if (planes.size() != frame.component_count) STILLCODEC_TRY(planes.create(frame.component_count));
  for (size_t i = 0; i < planes.size(); ++i) {
    STILLCODEC_TRY(planes[i].allocate(memory, frame, i, extent));
  }
  return {};
}

using SamplePlanes = ObjectArray<SamplePlane>;

// Gives every component but the first the middle value, which is no colour.
inline void make_neutral(SamplePlanes& planes, const FrameHeader& frame) {
  for (size_t i = 1; i < planes.size(); ++i)
    planes[i].fill(static_cast<uint16_t>(1U << (frame.precision - 1)));
}

struct FrameQuantization {
  std::array<QuantizationTable, kTableSlots> tables{};
  std::optional<uint8_t> scale_table;  // Tc of DQS, under variable quantization.
};

struct FrameData {
  FrameHeader header;
  FrameQuantization quantization;
  SamplePlanes samples;
  ObjectArray<BlockPlane> blocks;  // Not for lossless frames.
  // Some coefficients are larger than any samples can give, so fixed Huffman tables lack their
  // codes. Only a transcoded file has them.
  bool beyond_range = false;
};

// The SCALE_CODE that leaves the steps as they are.
constexpr uint8_t unit_scale_code(uint8_t scale_table) { return scale_table == 0 ? 8 : 12; }

}  // namespace stillcodec::jpeg::encode
