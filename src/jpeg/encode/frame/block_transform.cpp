#include "jpeg/encode/frame/block_transform.h"

#include "jpeg/encode/frame/block_runs.h"

namespace stillcodec::jpeg::encode {

void BlockTransform::transform_band(uint32_t band) {
  for (size_t i = 0; i < frame_.blocks.size(); ++i) {
    const SamplePlane& samples = frame_.samples[i];
    const uint8_t slot = frame_.header.component[i].quantization_table;
    quantize_runs(frame_, plan_, place_, i, band, [&](const BlockRun& run) {
      dsp::forward_dct(samples.row(8 * run.y) + 8 * size_t{run.x}, samples.stride(), run.count,
                       quantizer(slot, run.scale_code), frame_.blocks[i].block(run.x, run.y));
    });
  }
}

const dsp::ForwardQuantizer& BlockTransform::quantizer(uint8_t slot, uint8_t scale_code) {
  Prepared& prepared = prepared_[slot];
  if (prepared.scale_code != scale_code) {
    const FrameHeader& header = frame_.header;
    const uint32_t level_shift = header.type.differential ? 0 : 1U << (header.precision - 1);
    prepared = {scale_code,
                dsp::ForwardQuantizer::of(frame_.quantization.tables[slot], level_shift,
                                          ac_scale_of(frame_.quantization, scale_code))};
  }
  return prepared.quantizer;
}

}  // namespace stillcodec::jpeg::encode
