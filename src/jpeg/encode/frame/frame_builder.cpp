#include "jpeg/encode/frame/frame_builder.h"

#include <optional>

#include "jpeg/encode/frame/block_transform.h"
#include "jpeg/encode/perceptual/chroma_first_builder.h"
#include "jpeg/encode/perceptual/perceptual_transform.h"
#include "jpeg/encode/samples/plane_builder.h"

namespace stillcodec::jpeg::encode {
namespace {

// For a lossless frame, or for a hierarchy, which makes its own frames from the samples.
class SampleBuilder : public FrameBuilder {
 public:
  SampleBuilder(const Plan& plan, FrameData& frame)
      : plan_(plan), frame_(frame), planes_(plan.input, plan.color_space) {}

  Status start(MemoryBudget& memory, const FramePlace& /*place*/, Extent held) override {
    STILLCODEC_TRY(allocate_planes(frame_.samples, memory, frame_.header, held));
    return planes_.start(memory, frame_);
  }

  void take_band(uint32_t band, const uint8_t* pixels, size_t stride) override {
    planes_.build_band(band, pixels, stride);
  }

  void finish_band(uint32_t /*band*/) override {}

 protected:
  const Plan& plan_;
  FrameData& frame_;

 private:
  PlaneBuilder planes_;
};

// Transforms each component by itself.
template <typename Transform>
class BlockBuilder final : public SampleBuilder {
 public:
  using SampleBuilder::SampleBuilder;

  Status start(MemoryBudget& memory, const FramePlace& place, Extent held) override {
    STILLCODEC_TRY(SampleBuilder::start(memory, place, Extent::ring));
    transform_.emplace(frame_, plan_.quantization, place);
    return allocate_planes(frame_.blocks, memory, frame_.header, held);
  }

  void finish_band(uint32_t band) override {
    if (transform_) transform_->transform_band(band);
  }

 private:
  std::optional<Transform> transform_;
};

}  // namespace

Status create_frame_builder(const Plan& plan, FrameData& frame,
                            std::unique_ptr<FrameBuilder>& builder) {
  if (plan.hierarchical() || plan.frame.type.lossless()) {
    return create<SampleBuilder>(builder, plan, frame);
  }
  if (plan.options.quantization.tune == Tune::libjpeg) {
    return create<BlockBuilder<BlockTransform>>(builder, plan, frame);
  }
  if (suits_chroma_first(plan)) return create_chroma_first_builder(plan, frame, builder);
  return create<BlockBuilder<PerceptualTransform>>(builder, plan, frame);
}

}  // namespace stillcodec::jpeg::encode
