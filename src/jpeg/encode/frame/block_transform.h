// From a frame's samples to its quantized blocks, a band at a time.
#pragma once

#include <array>
#include <cstdint>

#include "dsp/forward_dct.h"
#include "jpeg/encode/frame/frame_data.h"
#include "jpeg/encode/plan/quantization.h"

namespace stillcodec::jpeg::encode {

class BlockTransform {
 public:
  // The frame has the quantization of the plan.
  BlockTransform(FrameData& frame, const QuantizationPlan& plan, const FramePlace& place)
      : frame_(frame), plan_(plan), place_(place) {}

  void transform_band(uint32_t band);

 private:
  const dsp::ForwardQuantizer& quantizer(uint8_t slot, uint8_t scale_code);

  struct Prepared {
    uint8_t scale_code = 0;  // 0 until it is first used.
    dsp::ForwardQuantizer quantizer{};
  };

  FrameData& frame_;
  const QuantizationPlan& plan_;
  FramePlace place_;
  std::array<Prepared, kTableSlots> prepared_{};
};

}  // namespace stillcodec::jpeg::encode
