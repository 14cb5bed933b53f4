#include "jpeg/encode/perceptual/perceptual_transform.h"

#include "jpeg/encode/frame/block_runs.h"
#include "jpeg/encode/perceptual/model.h"

namespace stillcodec::jpeg::encode {

void PerceptualTransform::transform_band(uint32_t band) {
  for (size_t i = 0; i < frame_.blocks.size(); ++i) transform_component(i, band);
}

void PerceptualTransform::transform_component(size_t component, uint32_t band,
                                              SamplePlane* decoded) {
  const SamplePlane& samples = frame_.samples[component];
  const auto transform =
      is_chroma(frame_.header, component) ? dsp::dead_zone_dct : dsp::clamp_aware_dct;
  quantize_runs(frame_, plan_, place_, component, band, [&](const BlockRun& run) {
    const dsp::DeadZoneQuantizer& prepared = quantizer(component, run.scale_code);
    int16_t* blocks = frame_.blocks[component].block(run.x, run.y);
    const size_t left = 8 * size_t{run.x};
    transform(samples.row(8 * run.y) + left, samples.stride(), run.count, prepared, blocks);
    if (decoded == nullptr) return;
    dsp::reconstruct_blocks(blocks, run.count, prepared, decoded->row(8 * run.y) + left,
                            decoded->stride());
  });
}

const dsp::DeadZoneQuantizer& PerceptualTransform::quantizer(size_t component, uint8_t scale_code) {
  Prepared& prepared = prepared_[component % prepared_.size()];
  if (prepared.component != component || prepared.scale_code != scale_code) {
    const FrameHeader& header = frame_.header;
    const auto& steps = frame_.quantization.tables[header.component[component].quantization_table];
    prepared = {component, scale_code,
                dsp::DeadZoneQuantizer::of(steps, ac_scale_of(frame_.quantization, scale_code),
                                           dead_zone_of(header, component), header.precision,
                                           fraction_bits_)};
  }
  return prepared.quantizer;
}

}  // namespace stillcodec::jpeg::encode
