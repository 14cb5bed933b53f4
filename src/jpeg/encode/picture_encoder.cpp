#include "jpeg/encode/picture_encoder.h"

#include <utility>

#include "base/format_encoder.h"
#include "jpeg/encode/hierarchy.h"

namespace stillcodec::jpeg::encode {

PictureEncoder::PictureEncoder(const Plan& plan, MemoryBudget& memory, ByteWriter& out)
    : plan_(plan),
      memory_(memory),
      out_(out),
      frame_{plan.frame, plan.quantization.frame(), {}, {}},
      writer_(plan.options.coding, memory, out),
      single_pass_(!plan.hierarchical() && plan.script.scans().size() == 1 &&
                   !plan.script.scans()[0].region && !writer_.optimizes(frame_)) {}

void PictureEncoder::share_tables(ByteWriter& out) {
  if (!plan_.hierarchical()) writer_.share_tables(frame_, plan_.script.scans(), out);
}

Status PictureEncoder::begin(Size size, const FramePlace& place) {
  frame_.header.size = size;
  place_ = place;
  bands_taken_ = 0;
  bands_finished_ = 0;
  is_held_ = !single_pass_;
  writer_.start_tile();

  if (!builder_) STILLCODEC_TRY(create_frame_builder(plan_, frame_, builder_));
  STILLCODEC_TRY(builder_->start(memory_, place, single_pass_ ? Extent::ring : Extent::whole));
  if (!single_pass_) return {};
  writer_.begin_frame(frame_);
  return writer_.begin_scan(frame_, plan_.script.scans()[0]);
}

Status PictureEncoder::write_band(const uint8_t* pixels, size_t stride) {
  const FrameHeader& header = frame_.header;
  builder_->take_band(bands_taken_++, pixels, stride);
  const bool last = bands_taken_ == band_count(header);
  // The MCU of a lone component is one data unit, whatever its sampling factors (T.81 A.2.2).
  const uint32_t units_down = header.component_count == 1 ? header.max_sampling().vertical : 1;
  while (bands_finished_ + (last ? 0 : builder_->lag()) < bands_taken_) {
    builder_->finish_band(bands_finished_++);
    if (single_pass_)
      writer_.encode_rows(bands_finished_ * units_down * 8 / header.type.unit_size());
  }
  return out_.status();
}

Result<bool> PictureEncoder::finish_part() {
  if (!std::exchange(is_held_, false)) return writer_.write_part();
  STILLCODEC_TRY(write_held_frames());
  return true;
}

Status PictureEncoder::write_held_frames() {
  if (!plan_.hierarchical() && !plan_.has_regions())
    return writer_.queue_frame(frame_, plan_.script.scans());
  STILLCODEC_TRY(refinement_.create(plan_, frame_.header, place_, memory_));
  if (refinement_.is_colorless()) {
    make_neutral(frame_.samples, frame_.header);
    for (size_t i = 1; i < frame_.blocks.size(); ++i) frame_.blocks[i].clear();
  }
  if (plan_.hierarchical())
    return write_hierarchy(plan_, frame_, place_, refinement_, memory_, writer_, out_);
  STILLCODEC_TRY(refined_script_.create(frame_.header, refinement_.coding(),
                                        plan_.options.max_scans, memory_));
  return writer_.queue_frame(frame_, refined_script_.scans());
}

Status PictureEncoder::finish() {
  return do_all_parts([this] { return finish_part(); });
}

}  // namespace stillcodec::jpeg::encode
