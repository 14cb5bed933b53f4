// As BlockTransform, with the dead zones of the perceptual tune.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "dsp/perceptual/dead_zone_dct.h"
#include "jpeg/encode/frame/frame_data.h"
#include "jpeg/encode/plan/quantization.h"

namespace stillcodec::jpeg::encode {

class PerceptualTransform {
 public:
  // The frame's samples have `fraction_bits` below those of its precision.
  PerceptualTransform(FrameData& frame, const QuantizationPlan& plan, const FramePlace& place,
                      uint32_t fraction_bits = 0)
      : frame_(frame), plan_(plan), place_(place), fraction_bits_(fraction_bits) {}

  void transform_band(uint32_t band);
  // Also writes to `decoded` the samples that a decoder will get, if it is given.
  void transform_component(size_t component, uint32_t band, SamplePlane* decoded = nullptr);

 private:
  const dsp::DeadZoneQuantizer& quantizer(size_t component, uint8_t scale_code);

  struct Prepared {
    size_t component = 0;
    uint8_t scale_code = 0;  // 0 until it is first used.
    dsp::DeadZoneQuantizer quantizer{};
  };

  FrameData& frame_;
  const QuantizationPlan& plan_;
  FramePlace place_;
  uint32_t fraction_bits_;
  std::array<Prepared, 4> prepared_{};
};

}  // namespace stillcodec::jpeg::encode
