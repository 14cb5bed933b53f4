#include "jpeg/decode/picture_decoder.h"

#include <algorithm>

namespace stillcodec::jpeg {
namespace {

// Lossless MCU rows are one line, and are drawn several at a time.
constexpr uint32_t kStreamedLines = 8;

}  // namespace

Status PictureDecoder::define_hierarchy(const FrameHeader& header, uint64_t offset) {
  if (described()) return malformed(offset, "DHP comes after a frame or another DHP");
  header_ = header;
  provisional_ = header.size.height == 0;
  if (provisional_) header_.size.height = kProvisionalHeight;
  hierarchical_ = true;
  STILLCODEC_TRY(create<SampleImage>(samples_, context_.memory, header_));
  return samples_->create();
}

Status PictureDecoder::add_registration(const Registration& registration) {
  return registrations_.size() < kMaxComponents
             ? registrations_.push_back(context_.memory, registration)
             : Status();
}

Result<bool> PictureDecoder::begin_frame(const FrameHeader& header, const FramePrefix& prefix) {
  if (!hierarchical_ && frame_) {
    return malformed(prefix.offset, "a second frame comes with no DHP or DTT");
  }
  if (!hierarchical_ && header.type.differential) {
    return malformed(prefix.offset, "a differential frame comes with no DHP");
  }
  STILLCODEC_ASSIGN(const bool changed, end_frame(true, prefix.offset));
  const uint32_t shift = renderer_.window().scale_shift;
  satisfied_ |=
      started_ && shift != 0 && prefix.expansion && has_resolution(header_, *samples_, shift);
  if (satisfied_) return changed;

  if (!frame_) header_.type = header.type;
  std::unique_ptr<FrameDecoder> frame;
  // Scanners write any large height, so one that is over the limit waits for the data.
  const bool doubts_height = !hierarchical_ && !context_.info.tiling &&
                             !context_.options.headers_only && !check_size(header.size).ok();
  STILLCODEC_TRY(create<FrameDecoder>(frame, context_, coding_, static_cast<FrameListener&>(*this),
                                      header, doubts_height));
  frame_ = std::move(frame);
  prefix_ = prefix;
  frame_open_ = true;
  if (!hierarchical_) {
    header_ = frame_->header();
    provisional_ = frame_->provisional();
  }
  return changed;
}

void PictureDecoder::set_format(const dsp::SampleFormat& format, bool free_regions) {
  format_ = format;
  free_regions_ = free_regions;
}

Result<bool> PictureDecoder::begin_scan(const ScanStart& scan) {
  if (satisfied_) return false;
  if (frame_->scans() == 0) {
    STILLCODEC_TRY(start(scan));
    if (satisfied_) return false;
  } else {
    STILLCODEC_TRY(settle_height(scan.offset));
  }
  STILLCODEC_ASSIGN(const bool wanted, frame_->begin_scan(scan));
  started_ = true;
  stage_ = hierarchical_ ? Stage{Stage::Kind::layer, frames_ - 1}
           : header_.type.progressive() || scan.header.component_count < header_.component_count ||
                   scan.region
               ? Stage{Stage::Kind::scan, frame_->scans() - 1}
               : Stage{};
  return wanted;
}

// At the first scan of each frame.
Status PictureDecoder::start(const ScanStart& first_scan) {
  ++frames_;
  FramePlan& plan = frame_->plan();
  const FrameType type = frame_->header().type;
  if (observer_ != nullptr) {
    if (!frame_->provisional()) STILLCODEC_TRY(context_.check_pixels(frame_->header().size));
    return type.lossless() ? keep_as_samples(frame_->header()) : Status();
  }

  if (!hierarchical_) {
    plan.streamed = !type.progressive() && !provisional_ && !first_scan.region &&
                    first_scan.header.component_count == header_.component_count;
    if (type.lossless() ||
        (!type.progressive() && !plan.streamed && (free_regions_ || first_scan.region))) {
      STILLCODEC_TRY(create<SampleImage>(samples_, context_.memory, header_));
    }
  }
  if (!started_ && !provisional_) {
    STILLCODEC_TRY(open_window());
    satisfied_ = renderer_.window().view.empty();
    started_ = satisfied_;
    if (satisfied_) return {};
  }
  if (!provisional_ && frame_->header().size == header_.size) plan.wanted_lines = wanted_lines();
  if (hierarchical_) return prepare_stage(context_, header_, *samples_, prefix_, *frame_);
  return samples_ ? keep_as_samples(header_) : Status();
}

Status PictureDecoder::keep_as_samples(const FrameHeader& header) {
  if (observer_ != nullptr) STILLCODEC_TRY(create<SampleImage>(samples_, context_.memory, header));
  STILLCODEC_TRY(samples_->create());
  FramePlan& plan = frame_->plan();
  plan.samples = samples_.get();
  plan.streamed &= renderer_.window().scale_shift == 0;  // A mean of rows needs them all.
  for (uint8_t c = 0; c < header.component_count; ++c) {
    plan.places[c].plane = c;
    const Size size = header.component_size(c);
    const RowPlan rows{frame_->provisional() ? 0 : std::min(size.height, plan.wanted_lines),
                       plan.streamed ? 2 * kStreamedLines : 0};
    STILLCODEC_TRY(samples_->define(c, size, header.size, rows));
  }
  return {};
}

Status PictureDecoder::open_window() {
  const PictureFormat picture{header_, format_, !samples_};
  STILLCODEC_ASSIGN(const Window window, destination_.open(picture, provisional_));
  SampleSource& source = samples_ ? static_cast<SampleSource&>(*samples_) : frame_->coefficients();
  return renderer_.configure(picture, source, window, !header_.type.lossless(),
                             registrations_.span());
}

// How far from a changed sample the pixels can change, through upsampling and previews.
Size PictureDecoder::margin() const {
  const Sampling max = header_.max_sampling();
  const uint32_t shift = std::min(renderer_.window().scale_shift, 16U);
  const uint32_t samples = std::max(header_.type.progressive() ? 9U : 1U, 2U << shift);
  return {samples * max.horizontal, samples * max.vertical};
}

// Whole MCU rows, so that every scan of a progressive frame stops at the same blocks.
uint32_t PictureDecoder::wanted_lines() const {
  const Window& window = renderer_.window();
  const uint64_t lines = (uint64_t{window.view.bottom()} << window.scale_shift) + margin().height;
  if (lines >= header_.size.height) return kProvisionalHeight;
  return round_up(static_cast<uint32_t>(lines), 8 * header_.max_sampling().vertical);
}

bool PictureDecoder::needs_detail(uint32_t component) const {
  return observer_ != nullptr || samples_ || renderer_.window().view.empty() ||
         renderer_.shows_detail(component);
}

Result<ScanState> PictureDecoder::decode_scan(InputWindow& input) {
  STILLCODEC_ASSIGN(const ScanState state, frame_->decode_scan(input));
  satisfied_ = state == ScanState::abandoned && streamed();
  return state;
}

Status PictureDecoder::check_size(Size size) const {
  return context_.options.region ? Status() : context_.check_pixels(context_.scaled(size));
}

// Once the data is seen to be too long, the error gives the size in the header.
Status PictureDecoder::check_height(uint32_t lines) {
  const uint32_t width = frame_->header().size.width;
  if (check_size({width, lines}).ok()) return {};
  const uint32_t claimed = frame_->claimed_height();
  return check_size({width, claimed == kProvisionalHeight ? lines : std::max(lines, claimed)});
}

Status PictureDecoder::changed(const Rect& area) {
  if (frame_->provisional()) STILLCODEC_TRY(check_height(area.y));
  if (observer_ != nullptr) return {};
  if (stage_.kind == Stage::Kind::rows) stage_.index = area.y / area.height;
  if (streamed()) {
    const uint32_t lines = std::min(area.bottom(), header_.size.height);
    const bool due = !samples_ || lines >= repaint_.rows_drawn() + kStreamedLines;
    return due ? repaint_.draw_down_to(lines, lines == header_.size.height) : Status();
  }
  if (!hierarchical_) {
    repaint_.mark(area, margin());
    return {};
  }
  // Rows of the frame, to rows of its first component, to lines of the finished picture.
  const FrameHeader& frame = frame_->header();
  const ComponentPlace& place = frame_->plan().places[0];
  const uint32_t shift = (*samples_)[place.plane].shift.height;
  const Rect rows = component_area(area, frame.component[0].sampling, frame.max_sampling());
  const auto line = [&](uint32_t row) {
    const uint64_t finished =
        std::min<uint64_t>(uint64_t{place.y + row} << shift, kProvisionalHeight);
    return subsampled(static_cast<uint32_t>(finished), header_.max_sampling().vertical,
                      header_.component[place.plane].sampling.vertical);
  };
  repaint_.mark(Rect::between(0, line(rows.y), header_.size.width, line(rows.bottom())),
                {0, margin().height + (4U << shift)});
  return {};
}

Status PictureDecoder::define_lines(uint32_t lines, uint64_t offset) {
  if (satisfied_ || !frame_) return {};
  const uint32_t height = frame_->header().size.height;
  if (lines == height && !frame_->provisional()) return {};
  if (lines == 0 || lines > height || frame_->scans() != 1 ||
      (hierarchical_ && !frame_->provisional())) {
    return context_.warn(
        malformed(offset, "a DNL segment that gives {} lines is out of place", lines),
        lines > height);
  }
  return set_height(lines);
}

// A frame that still has no height has the lines that its first scan coded.
Status PictureDecoder::settle_height(uint64_t offset) {
  if (!frame_->provisional()) return {};
  const uint32_t claimed = frame_->claimed_height();
  const uint32_t lines = std::clamp(frame_->lines_reached(), 1U, frame_->header().size.height);
  const std::optional<ScanDecoder>& scan = frame_->last_scan();
  const bool is_whole = scan && scan->ended_with_row();
  const bool has_rows = scan && scan->rows_coded() != 0;
  const bool is_credible = check_size({frame_->header().size.width, claimed}).ok();
  if (claimed != 0 && !is_whole && (is_credible || !has_rows)) return set_height(claimed);
  if (lines != frame_->header().size.height) {
    // Only 0 and 65535 are known to stand for no height. With any other, the file may be cut.
    STILLCODEC_TRY(context_.warn(truncated(offset,
                                           "the frame header gives {} lines and no DNL segment "
                                           "follows, so the height is the {} lines that were coded",
                                           claimed, lines),
                                 !is_whole || (claimed != 0 && claimed != kProvisionalHeight)));
  }
  return set_height(lines);
}

Status PictureDecoder::set_height(uint32_t lines) {
  if (frame_->provisional()) STILLCODEC_TRY(check_height(lines));
  const uint32_t reached = frame_->lines_reached();
  frame_->set_height(lines);
  if (!hierarchical_) {
    header_.size.height = lines;
    provisional_ = false;
  }
  const FramePlan& plan = frame_->plan();
  for (uint32_t c = 0;
       plan.samples != nullptr && !prefix_.region && c < frame_->header().component_count; ++c) {
    const Size held = (*samples_)[plan.places[c].plane].size;
    samples_->crop(plan.places[c].plane,
                   {held.width, std::min(held.height, frame_->header().component_size(c).height)},
                   frame_->header().size);
  }
  if (observer_ != nullptr) return {};
  if (!hierarchical_) STILLCODEC_TRY(open_window());
  if (!streamed()) {
    repaint_.mark(Rect::of(header_.size), {});
  } else if (reached < lines + header_.type.unit_size() * header_.max_sampling().vertical) {
    repaint_.rewind_to(lines);
  }
  return {};
}

Result<bool> PictureDecoder::end_frame(bool whole, uint64_t offset) {
  if (!std::exchange(frame_open_, false) || frame_->scans() == 0) return false;
  STILLCODEC_TRY(settle_height(offset));
  STILLCODEC_TRY(frame_->finish(whole, offset));
  if (observer_ != nullptr) {
    const bool lossless = frame_->header().type.lossless();
    STILLCODEC_TRY(
        observer_->frame_done({frame_->header(), lossless ? nullptr : &frame_->coefficients(),
                               lossless ? samples_.get() : nullptr, prefix_.offset}));
    return false;
  }
  // Outside an SRF region, the expanded reference differs from the preview in its rounding.
  if (hierarchical_ && prefix_.region) repaint_.mark(Rect::of(header_.size), {});
  return hierarchical_ && (frame_->header().type.progressive() || prefix_.region);
}

Status PictureDecoder::render() {
  if (!started_ || observer_ != nullptr) return {};
  if (streamed()) {
    const uint32_t lines = std::min(frame_->lines_reached(), header_.size.height);
    return repaint_.draw_down_to(lines, lines == header_.size.height);
  }
  const uint32_t lines = std::min(frame_->lines_reached(), frame_->header().size.height);
  if (provisional_ && !hierarchical_ && lines != 0 && lines != header_.size.height) {
    header_.size.height = lines;
    STILLCODEC_TRY(open_window());
  }
  // Most scans of a colour picture leave two of its components alone.
  if (!samples_ && !provisional_ && header_.component_count > 1 && !frame_->complete()) {
    renderer_.keep_samples();
  }
  return repaint_.draw_marked();
}

Status PictureDecoder::finish(bool whole, uint64_t offset) {
  if (!started_) return {};
  STILLCODEC_TRY(end_frame(whole, offset).take_status());
  if (observer_ != nullptr) return {};
  if (provisional_) {
    header_.size.height = samples_->implied_height();
    samples_->measure_stages();
    provisional_ = false;
    STILLCODEC_TRY(open_window());
    repaint_.mark(Rect::of(header_.size), {});
  }
  if (hierarchical_ && whole && !satisfied_ && !has_resolution(header_, *samples_, 0)) {
    STILLCODEC_TRY(
        context_.warn(truncated(offset, "the frames stop short of the size that DHP gives")));
  }
  if (streamed()) return repaint_.draw_down_to(header_.size.height, true);
  // A stage that was cut has been expanded, and drawn only as far as its data went.
  if (hierarchical_ && !whole) repaint_.mark(Rect::of(header_.size), {});
  repaint_.mark_rest(header_.size);
  return repaint_.draw_marked();
}

}  // namespace stillcodec::jpeg
