#include "dsp/bilevel/canvas.h"

#include <algorithm>
#include <array>
#include <utility>

#include "dsp/bilevel/reduction.h"

namespace stillcodec::bilevel {
namespace {

// Rows that are released go out this many at a time.
constexpr uint32_t kBatchRows = 16;
// However narrow a row is, it takes as long as some hundreds of pixels. In a picture with more
// than kManyRows, it counts as that many samples.
constexpr uint32_t kLeastRowCost = 256;
constexpr uint32_t kManyRows = 1 << 16;

}  // namespace

Status Canvas::start(const Shape& shape) {
  const size_t kept = releases_rows() ? 0 : levels_.size();
  shape_ = shape;
  describe();
  if (context_.options.headers_only) return {};
  if (shape.size.width > kMaxWidth) {
    return unsupported(kNoOffset, "a row of {} pixels is too wide", shape.size.width);
  }

  const uint32_t shift = context_.options.scale_shift;
  const uint32_t layers_dropped = std::min(shift, shape.highest_layer);
  last_layer_ = shape.highest_layer - layers_dropped;
  reductions_ = shift - layers_dropped;

  const uint32_t top = reductions_ + last_layer_;
  ObjectArray<Level> levels;
  STILLCODEC_TRY(levels.create(size_t{top + 1} * shape.planes));
  for (uint32_t i = 0; i < levels.size(); ++i) {
    levels[i].rows.reset(reduced(shape.size.width, layers_dropped + top - i / shape.planes));
    if (i < kept) levels[i].rows = std::move(levels_[i].rows);
  }
  levels_ = std::move(levels);
  rows_reached_ = 0;
  view_ = {};
  view_is_final_ = false;
  choose_rows_wanted();
  context_.allow_source({rows(0, last_layer_).width(), 1});
  STILLCODEC_TRY(render());
  return kept == 0 ? check_memory() : Status();
}

// A few bytes can stand for millions of rows, so those that are sure to be kept count at once.
Status Canvas::check_memory() const {
  if (releases_rows() || shape_.height != Height::exact || context_.options.region) return {};
  const uint32_t top = shape_.highest_layer + reductions_;
  context_.allow_source({rows(0, last_layer_).width(),
                         reduced(shape_.size.height, shape_.highest_layer - last_layer_)});
  uint64_t bytes = 0;
  for (uint32_t i = 0; i < levels_.size(); ++i) {
    const uint32_t height = reduced(shape_.size.height, top - i / shape_.planes);
    bytes = saturating_add(bytes, uint64_t{levels_[i].rows.stride()} * height);
  }
  return context_.memory.check(bytes);
}

void Canvas::settle(uint32_t height) {
  shape_.size.height = height;
  shape_.height = Height::exact;
  describe();
  for (uint32_t i = 0; i < levels_.size(); ++i) {
    levels_[i].rows.truncate(
        reduced(height, shape_.highest_layer + reductions_ - i / shape_.planes));
  }
}

void Canvas::describe() const {
  ImageInfo& info = context_.info;
  info.size = {shape_.size.width, shape_.height == Height::bound ? 0 : shape_.size.height};
  info.components = 1;
  info.bit_depth = shape_.planes;
  info.layers = shape_.highest_layer + 1;
  if (shape_.planes > 1) {
    info.color_space = ColorSpace::gray;
  } else if (info.color_space != ColorSpace::bilevel_inverted) {
    info.color_space = ColorSpace::bilevel;
  }
}

void Canvas::choose_rows_wanted() {
  rows_wanted_ = UINT32_MAX;
  const DecodeOptions& options = context_.options;
  view_may_move_ = options.region && options.orient && shape_.height != Height::exact;
  if (view_may_move_) return;
  const Result<Rect> view = context_.select_view(context_.scaled(shape_.size));
  if (options.region && view.ok()) {
    rows_wanted_ = enlarged(view.value().bottom(), reductions_, UINT32_MAX);
  }
}

Status Canvas::open_row(uint32_t plane, uint32_t layer) {
  BitRows& target = rows(plane, layer);
  const uint32_t least_cost = target.height() > kManyRows ? kLeastRowCost : 0;
  STILLCODEC_TRY(context_.spend_samples(std::max(target.width(), least_cost)));
  context_.allow_source({target.width(), target.height()});
  return target.open(context_.memory);
}

Status Canvas::commit_row(uint32_t plane, uint32_t layer) {
  BitRows& target = rows(plane, layer);
  target.commit();
  STILLCODEC_TRY(reduce(plane, false));
  if (!releases_rows() || target.height() % kBatchRows != 0) return {};

  STILLCODEC_TRY(render());
  if (view_may_move_) return {};
  for (Level& each : levels_) each.rows.keep_last(std::max(shape_.history, 2U));
  return {};
}

Status Canvas::reduce(uint32_t plane, bool complete) {
  for (uint32_t index = reductions_; index > 0; --index) {
    STILLCODEC_TRY(Reduction().extend(level(plane, index).rows, complete,
                                      level(plane, index - 1).rows, context_.memory));
  }
  return {};
}

Status Canvas::finish() {
  if (context_.options.headers_only) return {};
  finished_ = true;
  for (uint32_t plane = 0; plane < shape_.planes; ++plane) STILLCODEC_TRY(reduce(plane, true));
  return render();
}

Status Canvas::render() {
  if (levels_.size() == 0) return {};
  Size picture = context_.scaled(shape_.size);
  Rect changed = take_new_rows(picture);
  if (shape_.height == Height::bound) picture.height = rows_reached_;
  if (picture.height == 0) return {};

  Result<Rect> selected = context_.select_view(picture);
  // Until the end, the picture may yet grow to meet the region.
  if (!selected.ok()) return finished_ ? selected.take_status() : Status();
  const Rect view = selected.value();
  const bool is_final = shape_.height == Height::exact;
  if (view != view_ || is_final != view_is_final_) {
    STILLCODEC_TRY(painter_.configure(view, shape_.planes, shape_.gray_code, !is_final));
    if (is_final && view_.empty() && releases_rows()) context_.sink.expect_rows_in_order();
    // Such rows are not free even if they turn out to be missing.
    const uint64_t cost = uint64_t{view.height} * kLeastRowCost;
    if (view.height > kManyRows && cost > context_.options.limits.max_samples) {
      return context_.spend_samples(cost);
    }
    if (view != view_ && view_may_move_) changed = {0, 0, picture.width, rows_reached_};
    view_ = view;
    view_is_final_ = is_final;
  }
  return paint(intersect(changed, view));
}

// The rows of the scaled picture that have changed since the last call.
Rect Canvas::take_new_rows(Size picture) {
  uint32_t top = finished_ ? rows_reached_ : picture.height;
  uint32_t bottom = finished_ && rows_reached_ < picture.height ? picture.height : 0;
  for (uint32_t i = 0; i < (shown_level() + 1) * shape_.planes; ++i) {
    Level& each = levels_[i];
    if (each.painted >= each.rows.height()) continue;
    const uint32_t shift = shown_level() - i / shape_.planes;
    top = std::min(top, enlarged(each.painted, shift, picture.height));
    each.painted = each.rows.height();
    bottom = std::max(bottom, enlarged(each.painted, shift, picture.height));
  }
  rows_reached_ = std::max(rows_reached_, bottom);
  return Rect::between(0, top, picture.width, bottom);
}

Status Canvas::paint(const Rect& area) {
  const uint32_t shown = shown_level();
  for (uint32_t y = area.y; y < area.bottom(); ++y) {
    std::array<SourceRow, kMaxPlanes> sources;
    for (uint32_t plane = 0; plane < shape_.planes; ++plane) {
      // The finest level that has this row.
      for (uint32_t shift = 0, row = y; shift <= shown; ++shift, row /= 2) {
        const BitRows& candidate = level(plane, shown - shift).rows;
        if (row >= candidate.height()) continue;
        sources[plane] = {candidate.row(row), shift};
        break;
      }
    }
    STILLCODEC_TRY(painter_.paint(y, std::span(sources).first(shape_.planes)));
  }
  return painter_.flush();
}

}  // namespace stillcodec::bilevel
