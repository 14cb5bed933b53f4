#include "jpeg/encode/recode/frame_edit.h"

namespace stillcodec::jpeg::encode {
namespace {

// In pixels. A lone component has one data unit in its MCU, whatever its sampling factors are.
Size mcu_size(const FrameHeader& header, bool gray) {
  const Sampling max = gray || header.component_count == 1 ? Sampling{} : header.max_sampling();
  return {header.type.unit_size() * max.horizontal, header.type.unit_size() * max.vertical};
}

// Without the part-MCUs at the right or the bottom, if the turn takes that edge to the other side.
Size trimmed(Size size, Size mcu, Orientation turn) {
  return {size.width - (turn.mirrors_x() ? size.width % mcu.width : 0),
          size.height - (turn.mirrors_y() ? size.height % mcu.height : 0)};
}

bool is_on_grid(const Rect& source, Size mcu, Orientation turn) {
  return (turn.mirrors_x() ? source.right() : source.x) % mcu.width == 0 &&
         (turn.mirrors_y() ? source.bottom() : source.y) % mcu.height == 0;
}

Status needs_trim(Size whole, Size kept, Size mcu) {
  if (kept.area() == 0) {
    return bad_argument(
        "a picture of {} x {} is less than one block of {} x {}, so it cannot be "
        "turned this way without loss, even with trim",
        whole.width, whole.height, mcu.width, mcu.height);
  }
  return bad_argument(
      "a picture of {} x {} ends inside a block of {} x {}, so it cannot be turned "
      "this way without loss. With trim, {} x {} of it is kept",
      whole.width, whole.height, mcu.width, mcu.height, kept.width, kept.height);
}

Status off_grid(const Rect& region, Size step) {
  const Rect nearest =
      Rect::between(region.x - region.x % step.width, region.y - region.y % step.height,
                    region.right(), region.bottom());
  return bad_argument(
      "region must start on the grid of {} x {} blocks, with or without trim. The "
      "nearest that holds it is x {}, y {}, width {}, height {}",
      step.width, step.height, nearest.x, nearest.y, nearest.width, nearest.height);
}

}  // namespace

Result<FrameEdit> plan_edit(const FrameHeader& header, const EditRequest& request) {
  const Orientation turn = request.turn;
  const bool gray = request.gray && header.component_count > 1;
  if (gray && header.component[0].sampling != header.max_sampling()) {
    return unsupported(kNoOffset, "gray needs a file whose luma has the full resolution");
  }
  const Size mcu = mcu_size(header, gray);
  const Size movable = trimmed(header.size, mcu, turn);
  if (movable.area() == 0) return needs_trim(header.size, movable, mcu);

  const Size stored = request.trim ? movable : header.size;
  const Size turned = turn.upright(stored);
  Rect region = request.region.value_or(Rect::of(turned));
  if (region.empty() || region.x >= turned.width || region.y >= turned.height) {
    return bad_argument("region lies outside the picture, which is {} x {}", turned.width,
                        turned.height);
  }
  region.width = std::min(region.width, turned.width - region.x);
  region.height = std::min(region.height, turned.height - region.y);

  const Rect source = turn.to_stored(region, stored);
  if (is_on_grid(source, mcu, turn)) return FrameEdit{turn, header.size, source, gray};
  return stored != movable ? needs_trim(stored, movable, mcu) : off_grid(region, turn.upright(mcu));
}

FrameHeader FrameEdit::apply(const FrameHeader& header) const {
  FrameHeader edited = header;
  edited.size = result_size();
  if (gray) {
    edited.component_count = 1;
    edited.component[0].sampling = {};
  }
  for (size_t i = 0; turn.transposes() && i < edited.component_count; ++i) {
    Sampling& sampling = edited.component[i].sampling;
    std::swap(sampling.horizontal, sampling.vertical);
  }
  return edited;
}

// The edge on the grid is exact, and the other is as far from it as the result needs.
Rect FrameEdit::units_of(const FrameHeader& header, size_t component) const {
  const Sampling sampling = header.component[component].sampling;
  const Sampling max = header.max_sampling();
  const uint32_t unit = header.type.unit_size();
  const auto units_in = [&](Size pixels) {
    const Size samples = subsampled(pixels, sampling, max);
    return Size{ceil_div(samples.width, unit), ceil_div(samples.height, unit)};
  };
  const Size size = units_in(source.size());
  const Size start = units_in({source.x, source.y});
  const Size end = units_in({source.right(), source.bottom()});
  return {turn.mirrors_x() ? end.width - size.width : start.width,
          turn.mirrors_y() ? end.height - size.height : start.height, size.width, size.height};
}

}  // namespace stillcodec::jpeg::encode
