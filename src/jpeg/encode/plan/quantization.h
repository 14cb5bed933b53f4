// From qualities to quantization tables, and to the scale of each MCU where they vary.
#pragma once

#include <array>
#include <cstdint>

#include "jpeg/encode/frame/frame_data.h"
#include "jpeg/encode/options.h"

namespace stillcodec::jpeg::encode {

// Where a frame lies in the picture: a tile or stage may be reduced, and start anywhere.
struct FramePlace {
  uint64_t x = 0;
  uint64_t y = 0;
  uint64_t scale_x = 1;
  uint64_t scale_y = 1;

  // The place of a frame that is `scale` times smaller than this one, from its pixel (left, top).
  [[nodiscard]] FramePlace inner(Size scale, uint32_t left, uint32_t top) const {
    const uint64_t across = scale_x * scale.width;
    const uint64_t down = scale_y * scale.height;
    return {x + left * across, y + top * down, across, down};
  }
};

Status check_quantization(const QuantizationOptions& options, Size picture, uint32_t precision);

// What a quality multiplies the tables by.
double percent_of(const QuantizationOptions& options, uint32_t quality);

class QuantizationPlan {
 public:
  QuantizationPlan() = default;
  QuantizationPlan(const QuantizationOptions& options, const FrameHeader& picture);

  [[nodiscard]] const FrameQuantization& frame() const { return frame_; }
  // For `area` of a frame: that of the best quality that it touches.
  [[nodiscard]] uint8_t scale_code(const FramePlace& place, const Rect& area) const;

 private:
  void fill_tables(double dc_percent, double ac_percent, const FrameHeader& picture);
  void choose_scale_codes(double ac_percent);
  [[nodiscard]] uint8_t mapped_quality(const Rect& area) const;

  QuantizationOptions options_;
  Size picture_;
  FrameQuantization frame_;
  std::array<uint8_t, 101> scale_codes_{};  // By quality.
};

}  // namespace stillcodec::jpeg::encode
