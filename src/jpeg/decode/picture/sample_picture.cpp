// A sequential frame that is kept as samples. It is lossless and cannot be streamed, or its scans
// may cover regions that do not lie on its blocks (T.84 D.3).
#include "jpeg/decode/picture/drawn_picture.h"
#include "jpeg/decode/picture/sample_merger.h"

namespace stillcodec::jpeg {
namespace {

class SamplePicture final : public DrawnPicture {
 public:
  explicit SamplePicture(const PictureSetup& setup)
      : DrawnPicture(setup),
        samples_(setup.context.memory, header_),
        merger_(setup.context.memory, samples_) {}

  Result<FramePlan> begin_frame(FrameDecoder& frame, const FramePrefix& /*prefix*/) override {
    frame_ = &frame;
    STILLCODEC_TRY(show(samples_));
    STILLCODEC_TRY(merger_.define_planes(frame, {wanted_lines()}));
    return FramePlan{FramePlan::Kept::current, wanted_lines()};
  }

  Status row_decoded(uint32_t row) override {
    mark(frame_->area_of_row(row));
    return merger_.merge_row(*frame_, row);
  }

  Status height_settled() override {
    STILLCODEC_TRY(DrawnPicture::height_settled());
    merger_.resize_planes(header_);
    return {};
  }

 private:
  SampleImage samples_;
  SampleMerger merger_;
};

}  // namespace

Status create_sample_picture(const PictureSetup& setup, PictureOwner& picture) {
  return create<SamplePicture>(picture, setup);
}

}  // namespace stillcodec::jpeg
