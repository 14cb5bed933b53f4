// A DCT frame of several scans, or of an open height. Its coefficients are the picture, and are
// transformed each time that they are drawn. While a progression is unfinished, this also tells the
// CoefficientImage which blocks to smooth (see block_preview.h).
#include "jpeg/decode/picture/drawn_picture.h"

namespace stillcodec::jpeg {
namespace {

class CoefficientPicture final : public DrawnPicture {
 public:
  explicit CoefficientPicture(const PictureSetup& setup) : DrawnPicture(setup) {}

  Result<FramePlan> begin_frame(FrameDecoder& frame, const FramePrefix& /*prefix*/) override {
    frame_ = &frame;
    STILLCODEC_TRY(show(frame.coefficients()));
    return FramePlan{FramePlan::Kept::all, wanted_lines()};
  }

  [[nodiscard]] bool needs_detail(uint32_t component) const override {
    return renderer_.window().view.empty() || renderer_.shows_detail(component);
  }

  // The rows above the frontier have this scan's bits, and those below do not have them yet.
  void scan_begun() override {
    if (!header_.type.progressive()) return;
    for (const ScanComponent& each : frame_->scan().header.components()) {
      CoefficientImage::Component& component = frame_->coefficients()[each.index];
      Progression progression = frame_->progression(each.index);
      component.low_bit_below = progression.low_bit(1);
      if (!frame_->scan_is_regional()) progression.record(frame_->scan().header);
      component.low_bit_above = progression.low_bit(1);
      component.frontier = 0;
    }
  }

  Status row_decoded(uint32_t row) override {
    const ScanSetup& scan = frame_->scan();
    for (uint32_t j = 0; j < scan.header.component_count && !frame_->scan_is_damaged(); ++j) {
      frame_->coefficients()[scan.header.component[j].index].frontier =
          (row + 1) * scan.layout.component[j].units_per_mcu.vertical;
    }
    mark(frame_->area_of_row(row));
    return {};
  }

  Status scan_ended(ScanState /*state*/) override {
    if (!header_.type.progressive()) return {};
    for (const ScanComponent& each : frame_->scan().header.components()) {
      frame_->coefficients()[each.index].low_bit_below = frame_->progression(each.index).low_bit(1);
    }
    // The frontier stopped at the damage, so the rows after it were drawn with the old smoothing.
    if (frame_->scan_is_damaged()) {
      mark(intersect(frame_->scan_area(), {0, 0, UINT16_MAX, frame_->lines_reached()}));
    }
    return {};
  }

  Result<bool> end_frame(bool whole) override {
    if (header_.type.progressive() && (!whole || frame_->coefficients().stop_smoothing())) {
      mark(Rect::of(header_.size));
    }
    return false;
  }

  // Most scans of a colour picture leave two of its components alone, whose samples are worth
  // keeping.
  Status render() override {
    if (!frame_->height_is_open() && header_.component_count > 1 && !frame_->complete()) {
      renderer_.keep_samples();
    }
    return DrawnPicture::render();
  }
};

}  // namespace

Status create_coefficient_picture(const PictureSetup& setup, PictureOwner& picture) {
  return create<CoefficientPicture>(picture, setup);
}

}  // namespace stillcodec::jpeg
