#include "jpeg/decode/picture/picture_decoder.h"

namespace stillcodec::jpeg {

Status PictureDecoder::define_hierarchy(const FrameHeader& header, uint64_t offset) {
  if (hierarchy_ || frame_) return malformed(offset, "DHP comes after a frame or another DHP");
  hierarchy_ = header;
  return {};
}

Status PictureDecoder::add_registration(const Registration& registration) {
  if (registrations_.size() == kMaxComponents) return {};
  return registrations_.push_back(context_.memory, registration);
}

Result<bool> PictureDecoder::begin_frame(const FrameHeader& header, const FramePrefix& prefix) {
  if (!hierarchy_ && frame_)
    return malformed(prefix.offset, "a second frame comes with no DHP or DTT");
  if (!hierarchy_ && header.type.differential) {
    return malformed(prefix.offset, "a differential frame comes with no DHP");
  }
  STILLCODEC_ASSIGN(const bool changed, end_frame(true, prefix.offset));
  wants_no_more_ = wants_no_more_ || (picture_ && picture_->declines(prefix));
  if (wants_no_more_) return changed;

  if (hierarchy_ && !frame_) hierarchy_->type = header.type;
  const FrameRole role = hierarchy_             ? FrameRole::stage
                         : context_.info.tiling ? FrameRole::tile
                                                : FrameRole::whole_image;
  prefix_ = prefix;
  STILLCODEC_TRY(create<FrameDecoder>(frame_, context_, coding_, header, role));
  return changed;
}

void PictureDecoder::set_format(const dsp::SampleFormat& format, bool free_regions) {
  format_ = format;
  free_regions_ = free_regions;
}

Result<bool> PictureDecoder::begin_scan(const ScanStart& scan) {
  if (!picture_ && !wants_no_more_) STILLCODEC_TRY(choose_picture(scan));
  if (satisfied()) return false;
  if (frame_->scans() == 0) {
    ++frames_;
    STILLCODEC_ASSIGN(const FramePlan plan, picture_->begin_frame(*frame_, prefix_));
    STILLCODEC_TRY(frame_->start(*picture_, plan));
  }
  STILLCODEC_ASSIGN(const bool wanted, frame_->begin_scan(scan));
  started_ = frame_is_open_ = true;

  const bool is_partial = header().type.progressive() || scan.region ||
                          scan.header.component_count < header().component_count;
  stage_ = hierarchy_   ? Stage{Stage::Kind::layer, frames_ - 1}
           : is_partial ? Stage{Stage::Kind::scan, frame_->scans() - 1}
                        : Stage{};
  return wanted;
}

Status PictureDecoder::choose_picture(const ScanStart& first_scan) {
  if (observer_ != nullptr) return create_frame_collector(context_, *observer_, picture_);
  const FrameType type = header().type;
  const bool has_height = known_height() != 0;
  const bool is_one_pass = !type.progressive() && has_height && !first_scan.region &&
                           first_scan.header.component_count == header().component_count;
  const bool has_free_regions =
      !type.progressive() && !is_one_pass && (free_regions_ || first_scan.region);
  const bool is_of_blocks = !hierarchy_ && !type.lossless() && !has_free_regions;

  PictureSetup setup{context_, destination_, {header(), format_, is_of_blocks}, registrations_, {}};
  for (const Registration& each : registrations_) {
    setup.format.odd_offsets.width |= each.x & 1U;
    setup.format.odd_offsets.height |= each.y & 1U;
  }
  if (has_height) {
    STILLCODEC_ASSIGN(setup.window, destination_.open(setup.format, false));
    started_ = wants_no_more_ = setup.window.view.empty();
    if (wants_no_more_) return {};
  }
  if (hierarchy_) return create_staged_picture(setup, picture_);
  // Samples are reduced by means over many lines, which a streamed picture does not keep.
  if (is_one_pass && (is_of_blocks || setup.window.scale_shift == 0)) {
    return create_streamed_picture(setup, picture_);
  }
  return is_of_blocks ? create_coefficient_picture(setup, picture_)
                      : create_sample_picture(setup, picture_);
}

Status PictureDecoder::define_lines(uint32_t lines, uint64_t offset) {
  return frame_ && !satisfied() ? frame_->define_lines(lines, offset) : Status();
}

Result<bool> PictureDecoder::end_frame(bool whole, uint64_t offset) {
  if (!std::exchange(frame_is_open_, false)) return false;
  STILLCODEC_TRY(frame_->finish(whole, offset));
  return picture_->end_frame(whole);
}

Status PictureDecoder::finish(bool whole, uint64_t offset) {
  if (!started_ || !picture_) return {};
  STILLCODEC_TRY(end_frame(whole, offset).take_status());
  STILLCODEC_TRY(picture_->finish(whole, offset));
  if (hierarchy_ && hierarchy_->size.height == 0)
    hierarchy_->size.height = picture_->implied_height();
  return {};
}

uint32_t PictureDecoder::known_height() const {
  if (hierarchy_) return hierarchy_->size.height;
  return frame_ && !frame_->height_is_open() ? frame_->header().size.height : 0;
}

Stage PictureDecoder::stage() const {
  return started_ && stage_.kind == Stage::Kind::rows ? Stage{Stage::Kind::rows, frame_->last_row()}
                                                      : stage_;
}

}  // namespace stillcodec::jpeg
