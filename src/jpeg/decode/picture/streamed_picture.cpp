// A picture of one sequential scan. Its rows are final as soon as they are decoded, so they are
// drawn at once, and only those that upsampling may still read are kept.
#include <algorithm>

#include "jpeg/decode/picture/drawn_picture.h"
#include "jpeg/decode/picture/sample_merger.h"

namespace stillcodec::jpeg {
namespace {

class StreamedPicture : public DrawnPicture {
 public:
  explicit StreamedPicture(const PictureSetup& setup) : DrawnPicture(setup) {
    setup.window.sink->expect_rows_in_order();
  }

  Result<FramePlan> begin_frame(FrameDecoder& frame, const FramePrefix& /*prefix*/) override {
    frame_ = &frame;
    STILLCODEC_TRY(show(frame.coefficients()));
    return FramePlan{FramePlan::Kept::last_two, wanted_lines()};
  }

  Status row_decoded(uint32_t /*row*/) override { return render(); }

  Status scan_ended(ScanState state) final {
    abandoned_ = state == ScanState::abandoned;
    return {};
  }

  // DNL has changed the height. The last row that both heights have was upsampled for the other
  // one, and is drawn again if its samples are still there.
  Status height_settled() override {
    const uint32_t lines = frame_->header().size.height;
    const uint32_t shared = std::min(lines, header_.size.height);
    STILLCODEC_TRY(resize(lines, false));
    const uint32_t mcu_height = header_.type.unit_size() * header_.max_sampling().vertical;
    if (frame_->lines_reached() < shared + mcu_height) repaint_.rewind_to(shared);
    return {};
  }

  Status render() final {
    const uint32_t lines = lines_decoded();
    return repaint_.draw_down_to(lines, lines == header_.size.height);
  }

  Status finish(bool /*whole*/, uint64_t /*offset*/) final {
    return repaint_.draw_down_to(header_.size.height, true);
  }

  [[nodiscard]] bool streams_rows() const final { return true; }
  [[nodiscard]] bool is_satisfied() const final { return abandoned_; }

 protected:
  [[nodiscard]] uint32_t lines_decoded() const {
    return std::min(frame_->lines_reached(), header_.size.height);
  }

 private:
  bool abandoned_ = false;  // The scan has passed the last row of the window.
};

// A row of lossless MCUs may be a single line, so lines are gathered and drawn several at a time.
class StreamedLossless final : public StreamedPicture {
 public:
  explicit StreamedLossless(const PictureSetup& setup)
      : StreamedPicture(setup),
        samples_(setup.context.memory, header_),
        merger_(setup.context.memory, samples_) {}

  Result<FramePlan> begin_frame(FrameDecoder& frame, const FramePrefix& /*prefix*/) override {
    frame_ = &frame;
    STILLCODEC_TRY(show(samples_));
    STILLCODEC_TRY(merger_.define_planes(frame, {wanted_lines(), 2 * kLinesAtOnce}));
    return FramePlan{FramePlan::Kept::current, wanted_lines()};
  }

  Status row_decoded(uint32_t row) override {
    STILLCODEC_TRY(merger_.merge_row(*frame_, row));
    return lines_decoded() >= repaint_.rows_drawn() + kLinesAtOnce ? render() : Status();
  }

  Status height_settled() override {
    STILLCODEC_TRY(StreamedPicture::height_settled());
    merger_.resize_planes(header_);
    return {};
  }

 private:
  static constexpr uint32_t kLinesAtOnce = 8;

  SampleImage samples_;
  SampleMerger merger_;
};

}  // namespace

Status create_streamed_picture(const PictureSetup& setup, PictureOwner& picture) {
  return setup.format.header.type.lossless() ? create<StreamedLossless>(picture, setup)
                                             : create<StreamedPicture>(picture, setup);
}

}  // namespace stillcodec::jpeg
