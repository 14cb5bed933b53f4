#include "jpeg/encode/frame/block_transform.h"

#include <algorithm>

namespace stillcodec::jpeg::encode {

void BlockTransform::transform_band(uint32_t band) {
  const uint32_t width = 8U * frame_.header.max_sampling().horizontal;
  const uint32_t height = band_height(frame_.header);
  const uint32_t mcus = ceil_div(frame_.header.size.width, width);
  if (frame_.quantization.scale_table) {
    for (uint32_t x = 0; x < mcus; ++x) {
      const Rect area{x * width, band * height, width, height};
      transform_mcus(band, x, x + 1, plan_.scale_code(place_, area));
    }
  } else {
    transform_mcus(band, 0, mcus, unit_scale_code(0));
  }
  for (BlockPlane& blocks : frame_.blocks) blocks.pad_band(band, frame_.header.type.differential);
}

void BlockTransform::transform_mcus(uint32_t band, uint32_t first, uint32_t end,
                                    uint8_t scale_code) {
  for (size_t i = 0; i < frame_.blocks.size(); ++i) {
    const FrameComponent& component = frame_.header.component[i];
    const auto [across, down] = component.sampling;
    const SamplePlane& samples = frame_.samples[i];
    BlockPlane& blocks = frame_.blocks[i];
    const uint32_t x = first * across;
    const uint32_t count = std::min(end * across, blocks.size().width) - x;
    for (uint32_t y = band * down; y < std::min((band + 1) * down, blocks.size().height); ++y) {
      dsp::forward_dct(samples.row(8 * y) + 8 * size_t{x}, samples.stride(), count,
                       quantizer(component.quantization_table, scale_code), blocks.block(x, y));
      std::fill_n(blocks.scale_code(x, y), count, scale_code);
    }
  }
}

const dsp::ForwardQuantizer& BlockTransform::quantizer(uint8_t slot, uint8_t scale_code) {
  Prepared& prepared = prepared_[slot];
  if (prepared.scale_code != scale_code) {
    const FrameHeader& header = frame_.header;
    const uint32_t level_shift = header.type.differential ? 0 : 1U << (header.precision - 1);
    const double scale = quantizer_scale(frame_.quantization.scale_table.value_or(0), scale_code);
    prepared = {scale_code, dsp::ForwardQuantizer::of(frame_.quantization.tables[slot], level_shift,
                                                      scale / kUnitScale)};
  }
  return prepared.quantizer;
}

}  // namespace stillcodec::jpeg::encode
