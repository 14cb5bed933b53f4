// A hierarchical sequence (T.81 Annex J). Each frame starts or refines the reference components,
// which are drawn enlarged to the finished size.
#include <algorithm>

#include "jpeg/decode/picture/drawn_picture.h"
#include "jpeg/decode/picture/stage_setup.h"

namespace stillcodec::jpeg {
namespace {

class StagedPicture final : public DrawnPicture {
 public:
  explicit StagedPicture(const PictureSetup& setup)
      : DrawnPicture(setup),
        lacks_height_(header_.size.height == 0),
        reference_(setup.context.memory, header_),
        merger_(setup.context.memory, reference_) {
    if (lacks_height_) header_.size.height = kProvisionalHeight;
  }

  Result<FramePlan> begin_frame(FrameDecoder& frame, const FramePrefix& prefix) override {
    if (std::exchange(frame_, &frame) == nullptr) {
      STILLCODEC_TRY(reference_.create());
      STILLCODEC_TRY(show(reference_));
    }
    refines_region_ = prefix.region.has_value();
    STILLCODEC_ASSIGN(merger_.target,
                      set_up_stage(setup_.context, header_, reference_, prefix, frame));
    // A progressive frame has its values only after its last scan.
    return FramePlan{
        frame.header().type.progressive() ? FramePlan::Kept::all : FramePlan::Kept::current,
        frame.header().size == header_.size ? wanted_lines() : kProvisionalHeight};
  }

  Status row_decoded(uint32_t row) override {
    if (frame_->header().type.progressive()) return {};
    mark_in_stage(frame_->area_of_row(row));
    return merger_.merge_row(*frame_, row);
  }

  Status height_settled() override {
    if (!refines_region_) merger_.crop_planes(frame_->header());
    mark_all();
    return {};
  }

  Result<bool> end_frame(bool /*whole*/) override {
    const bool progressive = frame_->header().type.progressive();
    if (progressive) {
      STILLCODEC_TRY(merger_.merge_frame(*frame_));
      mark_in_stage(Rect::of(frame_->header().size));
    }
    // Outside an SRF region, the expanded reference differs from the preview in its rounding.
    if (refines_region_) mark_all();
    return progressive || refines_region_;
  }

  Status render() override { return repaint_.draw_marked(); }

  Status finish(bool whole, uint64_t offset) override {
    if (lacks_height_) {
      header_.size.height = reference_.implied_height();
      reference_.measure_stages();
      STILLCODEC_TRY(resize(header_.size.height, false));
    }
    if (whole && !has_resolution(0) && !stopped_by_scale_) {
      STILLCODEC_TRY(setup_.context.warn(
          truncated(offset, "the frames stop short of the size that DHP gives")));
    }
    // A stage that was cut has been expanded, but drawn only as far as its data went.
    if (lacks_height_ || !whole) mark_all();
    return DrawnPicture::finish(whole, offset);
  }

  bool declines(const FramePrefix& next) override {
    const uint32_t shift = renderer_.window().scale_shift;
    stopped_by_scale_ = shift != 0 && next.expansion && has_resolution(shift);
    return stopped_by_scale_;
  }

  [[nodiscard]] uint32_t implied_height() const override { return header_.size.height; }

 private:
  // Whether every component has at least 2^-shift of its finished size.
  [[nodiscard]] bool has_resolution(uint32_t shift) const {
    for (uint32_t c = 0; c < header_.component_count; ++c) {
      const SampleImage::Plane& plane = reference_[c];
      if (!plane.rows.configured() || std::max(plane.shift.width, plane.shift.height) > shift)
        return false;
    }
    return true;
  }

  // Goes from rows of the frame, through rows of its first component, to lines of the finished
  // picture.
  void mark_in_stage(const Rect& area) {
    const FrameHeader& frame = frame_->header();
    const ComponentPlace& place = merger_.target.places[0];
    const uint32_t shift = reference_[place.plane].shift.height;
    const Rect rows = component_area(area, frame.component[0].sampling, frame.max_sampling());
    const auto line = [&](uint32_t row) {
      const uint64_t finished =
          std::min<uint64_t>(uint64_t{place.y + row} << shift, kProvisionalHeight);
      return subsampled(static_cast<uint32_t>(finished), header_.max_sampling().vertical,
                        header_.component[place.plane].sampling.vertical);
    };
    repaint_.mark(Rect::between(0, line(rows.y), header_.size.width, line(rows.bottom())),
                  {0, margin().height + (4U << shift)});
  }

  const bool lacks_height_;  // DHP leaves it to the frames (T.81 B.3.1).
  SampleImage reference_;
  SampleMerger merger_;
  bool refines_region_ = false;
  bool stopped_by_scale_ = false;
};

}  // namespace

Status create_staged_picture(const PictureSetup& setup, PictureOwner& picture) {
  return create<StagedPicture>(picture, setup);
}

}  // namespace stillcodec::jpeg
