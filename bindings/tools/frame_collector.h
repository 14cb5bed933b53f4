// Hands the frames that the reference decoder reads to npm/validate/accuracy/frames.ts.
#pragma once

#include "bindings/common/values.h"
#include "conformance/validate.h"

namespace stillcodec::bindings {

class FrameCollector final : public conformance::FrameObserver {
 public:
  void frame_ended(const conformance::CodedFrame& frame) override;
  void stream_ended(const jpeg::FrameHeader& image) override;

  val frames = val::array();
  val planes = val::array();
};

}  // namespace stillcodec::bindings
