// Keeps each frame as it was coded, and hands it to an observer in place of pixels.
#include "jpeg/decode/picture/picture.h"
#include "jpeg/decode/picture/sample_merger.h"

namespace stillcodec::jpeg {
namespace {

class FrameCollector final : public Picture {
 public:
  FrameCollector(DecodeContext& context, FrameObserver& observer)
      : context_(context), observer_(observer) {}

  Result<FramePlan> begin_frame(FrameDecoder& frame, const FramePrefix& prefix) override {
    frame_ = &frame;
    offset_ = prefix.offset;
    lossless_.reset();
    if (!frame.height_is_open()) STILLCODEC_TRY(context_.check_pixels(frame.header().size));
    if (frame.header().type.lossless()) {
      lossless_.emplace(context_.memory, frame.header());
      STILLCODEC_TRY(lossless_->merger.define_planes(frame, {kProvisionalHeight}));
    }
    return FramePlan{};
  }

  Status row_decoded(uint32_t row) override {
    return lossless_ ? lossless_->merger.merge_row(*frame_, row) : Status();
  }

  Status height_settled() override {
    if (lossless_) lossless_->merger.resize_planes(frame_->header());
    return {};
  }

  Result<bool> end_frame(bool /*whole*/) override {
    STILLCODEC_TRY(
        observer_.frame_done({frame_->header(), lossless_ ? nullptr : &frame_->coefficients(),
                              lossless_ ? &lossless_->samples : nullptr, offset_}));
    return false;
  }

  Status render() override { return {}; }
  Status finish(bool /*whole*/, uint64_t /*offset*/) override { return {}; }

 private:
  // A DCT frame keeps its own coefficients.
  struct LosslessFrame {
    LosslessFrame(MemoryBudget& memory, const FrameHeader& header)
        : samples(memory, header), merger(memory, samples) {}

    SampleImage samples;
    SampleMerger merger;
  };

  DecodeContext& context_;
  FrameObserver& observer_;
  FrameDecoder* frame_ = nullptr;
  uint64_t offset_ = 0;
  std::optional<LosslessFrame> lossless_;
};

}  // namespace

Status create_frame_collector(DecodeContext& context, FrameObserver& observer,
                              PictureOwner& picture) {
  return create<FrameCollector>(picture, context, observer);
}

}  // namespace stillcodec::jpeg
