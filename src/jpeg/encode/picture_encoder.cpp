#include "jpeg/encode/picture_encoder.h"

#include "jpeg/encode/hierarchy.h"

namespace stillcodec::jpeg::encode {

PictureEncoder::PictureEncoder(const Plan& plan, MemoryBudget& memory, ByteWriter& out)
    : plan_(plan),
      memory_(memory),
      out_(out),
      frame_{plan.frame, plan.quantization.frame(), {}, {}},
      builder_(plan.input, plan.color_space),
      writer_(plan.options.coding, memory, out),
      single_pass_(!plan.hierarchical() && plan.script.scans().size() == 1 &&
                   !plan.script.scans()[0].region && !writer_.optimizes(frame_)) {}

void PictureEncoder::share_tables(ByteWriter& out) {
  if (!plan_.hierarchical()) writer_.share_tables(frame_, plan_.script.scans(), out);
}

Status PictureEncoder::begin(Size size, const FramePlace& place) {
  frame_.header.size = size;
  place_ = place;
  next_band_ = 0;
  writer_.start_tile();

  const bool transforms = !plan_.hierarchical() && !frame_.header.type.lossless();
  const Extent held = single_pass_ ? Extent::ring : Extent::whole;
  STILLCODEC_TRY(
      allocate_planes(frame_.samples, memory_, frame_.header, transforms ? Extent::ring : held));
  STILLCODEC_TRY(builder_.start(memory_, frame_));
  if (transforms) {
    STILLCODEC_TRY(allocate_planes(frame_.blocks, memory_, frame_.header, held));
    transform_.emplace(frame_, plan_.quantization, place);
  }
  if (!single_pass_) return {};
  writer_.begin_frame(frame_);
  return writer_.begin_scan(frame_, plan_.script.scans()[0]);
}

Status PictureEncoder::write_band(const uint8_t* pixels, size_t stride) {
  const FrameHeader& header = frame_.header;
  const uint32_t band = next_band_++;
  builder_.build_band(band, pixels, stride);
  if (transform_) transform_->transform_band(band);
  if (!single_pass_) return next_band_ == band_count(header) ? write_held_frames() : Status();

  // The MCU of a lone component is one data unit, whatever its sampling factors (T.81 A.2.2).
  const uint32_t units_down = header.component_count == 1 ? header.max_sampling().vertical : 1;
  writer_.encode_rows(next_band_ * units_down * 8 / header.type.unit_size());
  return out_.status();
}

Status PictureEncoder::write_held_frames() {
  if (!plan_.hierarchical()) return writer_.write_frame(frame_, plan_.script.scans());
  return write_hierarchy(plan_, frame_, place_, memory_, writer_, out_);
}

}  // namespace stillcodec::jpeg::encode
