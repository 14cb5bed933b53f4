// Walks a band of one component in runs of blocks that share a scale (T.84 Annex C).
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "jpeg/encode/frame/frame_data.h"
#include "jpeg/encode/plan/quantization.h"

namespace stillcodec::jpeg::encode {

// Blocks side by side.
struct BlockRun {
  uint32_t x;
  uint32_t y;
  uint32_t count;
  uint8_t scale_code;
};

// `quantize` fills the blocks of a run. This records their scale, and pads the band.
void quantize_runs(FrameData& frame, const QuantizationPlan& plan, const FramePlace& place,
                   size_t component, uint32_t band, auto quantize) {
  BlockPlane& blocks = frame.blocks[component];
  const Sampling sampling = frame.header.component[component].sampling;
  const uint32_t end = std::min((band + 1) * sampling.vertical, blocks.size().height);
  const Size mcu{8U * frame.header.max_sampling().horizontal, band_height(frame.header)};
  const bool variable = frame.quantization.scale_table.has_value();
  const uint32_t length = variable ? sampling.horizontal : blocks.size().width;
  for (uint32_t x = 0; x < blocks.size().width; x += length) {
    const Rect area{x / length * mcu.width, band * mcu.height, mcu.width, mcu.height};
    const uint8_t scale_code = variable ? plan.scale_code(place, area) : unit_scale_code(0);
    const uint32_t count = std::min(length, blocks.size().width - x);
    for (uint32_t y = band * sampling.vertical; y < end; ++y) {
      quantize(BlockRun{x, y, count, scale_code});
      std::fill_n(blocks.scale_code(x, y), count, scale_code);
    }
  }
  blocks.pad_band(band, frame.header.type.differential);
}

// What multiplies the AC steps of a run.
inline double ac_scale_of(const FrameQuantization& quantization, uint8_t scale_code) {
  return double{1} * quantizer_scale(quantization.scale_table.value_or(0), scale_code) / kUnitScale;
}

}  // namespace stillcodec::jpeg::encode
