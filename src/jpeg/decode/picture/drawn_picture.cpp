#include "jpeg/decode/picture/drawn_picture.h"

#include <algorithm>

namespace stillcodec::jpeg {

Status DrawnPicture::show(SampleSource& source) {
  source_ = &source;
  return configure(setup_.window);
}

Status DrawnPicture::resize(uint32_t height, bool provisional) {
  FrameHeader resized = header_;
  resized.size.height = height;
  const PictureFormat format{resized, setup_.format.samples, setup_.format.scales_in_dct,
                             setup_.format.odd_offsets};
  STILLCODEC_ASSIGN(const Window window, setup_.destination.open(format, provisional));
  header_.size.height = height;
  return configure(window);
}

Status DrawnPicture::configure(const Window& window) {
  return renderer_.configure({header_, setup_.format.samples}, *source_, window,
                             !header_.type.lossless(), setup_.registrations.span());
}

Size DrawnPicture::margin() const {
  // A progressive preview smooths a block by its neighbours, and upsampling reaches one sample on.
  const uint32_t shift = std::min(renderer_.window().scale_shift, 16U);
  const uint32_t samples = std::max(header_.type.progressive() ? 8U + 1 : 1U, 2U << shift);
  const Sampling max = header_.max_sampling();
  return {samples * max.horizontal, samples * max.vertical};
}

// Whole MCU rows, so that every scan of a progressive frame stops at the same blocks.
uint32_t DrawnPicture::wanted_lines() const {
  const Window& window = renderer_.window();
  const uint64_t lines = (uint64_t{window.view.bottom()} << window.scale_shift) + margin().height;
  if (window.view.empty() || lines >= header_.size.height) return kProvisionalHeight;
  return round_up(static_cast<uint32_t>(lines), 8 * header_.max_sampling().vertical);
}

Status DrawnPicture::height_settled() {
  STILLCODEC_TRY(resize(frame_->header().size.height, false));
  mark_all();
  return {};
}

Status DrawnPicture::render() {
  const uint32_t lines = std::min(frame_->lines_reached(), frame_->header().size.height);
  if (frame_->height_is_open() && lines != 0 && lines != header_.size.height) {
    STILLCODEC_TRY(resize(lines, true));
  }
  return repaint_.draw_marked();
}

Status DrawnPicture::finish(bool /*whole*/, uint64_t /*offset*/) {
  repaint_.mark_rest(header_.size);
  return {};
}

}  // namespace stillcodec::jpeg
