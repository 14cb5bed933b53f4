#include "jpeg/decode/tiles/tile_canvas.h"

#include <algorithm>

namespace stillcodec::jpeg {
namespace {

constexpr Rect kEverywhere{0, 0, UINT32_MAX, UINT32_MAX};
// Beyond any reference grid, so that a tile placed there covers nothing.
constexpr GridPlacement kNowhere{{uint64_t{1} << 48, 1}, {uint64_t{1} << 48, 1}};

// A tile that is enlarged has room for an offset of half its pixel (T.84 B.6, E.4). It is drawn at
// twice its size for that, or at that of the grid if its scale is odd.
uint32_t magnification(uint32_t has_odd_offset, uint64_t tile_step, uint64_t surface_step) {
  constexpr uint64_t kMost = 15;
  if (has_odd_offset == 0 || tile_step <= surface_step) return 1;
  return tile_step % 2 == 0 ? 2 : tile_step <= kMost ? static_cast<uint32_t>(tile_step) : 1;
}

}  // namespace

TileCanvas::TileCanvas(DecodeContext& context, const TiledImage& tiling)
    : context_(context),
      tiling_(tiling),
      output_(context, tiling),
      resized_(context.memory, output_.surface()),
      backdrops_{{{context.memory, output_.surface()}, {context.memory, output_.surface()}}} {}

void TileCanvas::begin_tile(const TilePlacement& placement, uint64_t offset) {
  placement_ = placement;
  if (tiling_.type == static_cast<uint8_t>(Tiling::Type::simple)) placement_.scale = {1, 1};
  tile_offset_ = offset;
  tile_opened_ = false;
  tile_cover_ = {};
  tile_store_ = nullptr;
}

Result<Window> TileCanvas::open(const PictureFormat& picture, bool provisional) {
  if (provisional) return Window{};
  if (std::exchange(tile_opened_, true)) {
    return malformed(tile_offset_, "DNL changes the height of a tile");
  }
  const bool first = !output_.configured();
  STILLCODEC_TRY(output_.accept(picture, tile_offset_));
  if (first && composite()) STILLCODEC_TRY(output_.fill(kEverywhere, false));
  const Size size = picture.header.size;
  STILLCODEC_ASSIGN(const GridPlacement grid,
                    composite() ? place_composite(size) : place_in_level(size));
  return window_for(picture, grid);
}

Result<GridPlacement> TileCanvas::place_composite(Size size) {
  role_ = Role::target;
  const GridPlacement grid{{placement_.x, placement_.scale.width},
                           {placement_.y, placement_.scale.height}};
  if (grid.x.origin + grid.x.step * size.width > tiling_.grid.width ||
      grid.y.origin + grid.y.step * size.height > tiling_.grid.height) {
    STILLCODEC_TRY(context_.warn(malformed(
        tile_offset_, "the tile at {}, {} leaves the reference grid", placement_.x, placement_.y)));
  }
  return grid;
}

Result<GridPlacement> TileCanvas::place_in_level(Size size) {
  const Size scale = placement_.scale;
  if (scale != level_scale_) STILLCODEC_TRY(begin_level());
  if (scale != level_scale_) return kNowhere;

  // B.5.3 counts offsets in the level and Table E.4 in the full image. The second tile tells which.
  uint32_t x = placement_.x;
  uint32_t y = placement_.y;
  if (++tiles_in_level_ == 2) {
    full_size_offsets_ = (y == 0 && x == uint64_t{order_.row().width} * scale.width) ||
                         (x == 0 && y == uint64_t{order_.row().height} * scale.height);
  }
  if (full_size_offsets_) {
    x /= scale.width;
    y /= scale.height;
  }

  const Size level{ceil_div(tiling_.grid.width, scale.width),
                   ceil_div(tiling_.grid.height, scale.height)};
  if (uint64_t{x} + size.width > level.width || uint64_t{y} + size.height > level.height) {
    STILLCODEC_TRY(
        context_.warn(malformed(tile_offset_, "the tile at {}, {} leaves its grid of {} x {}", x, y,
                                level.width, level.height)));
    if (x >= level.width || y >= level.height) return kNowhere;
  }
  const TileOrder::Arrival arrival = order_.add(
      {x, y, std::min(size.width, level.width - x), std::min(size.height, level.height - y)});
  if (arrival.misplaced) {
    STILLCODEC_TRY(context_.warn(malformed(
        tile_offset_, "the tile at {}, {} overlaps another or is out of line with its row", x, y)));
  }
  STILLCODEC_TRY(check_gaps(arrival.gaps, tile_offset_));
  return GridPlacement{{uint64_t{x} * scale.width, scale.width},
                       {uint64_t{y} * scale.height, scale.height}};
}

Status TileCanvas::begin_level() {
  const Size scale = placement_.scale;
  const bool first = level_scale_.area() == 0;
  if (role_ == Role::target || (!first && scale.area() > level_scale_.area())) {
    if (scale.area() < level_scale_.area()) return {};
    return context_.warn_harmless(malformed(
        tile_offset_, "a pyramid's level of scale {} comes after a finer one", scale.width));
  }
  if (!first) STILLCODEC_TRY(check_gaps(order_.rest(), tile_offset_));
  level_scale_ = scale;
  order_ = TileOrder(
      {ceil_div(tiling_.grid.width, scale.width), ceil_div(tiling_.grid.height, scale.height)});
  tiles_in_level_ = 0;
  full_size_offsets_ = false;
  const GridPlacement& wanted = output_.surface().grid;
  if (scale.width <= wanted.x.step && scale.height <= wanted.y.step) {
    role_ = Role::target;
    return {};
  }
  newest_ ^= 1;
  backdrops_[newest_].clear();
  shown_[newest_] = 0;
  return {};
}

Rect TileCanvas::cover_in_level(const Rect& area) const {
  return output_.cover_of({{uint64_t{area.x} * level_scale_.width, level_scale_.width},
                           {uint64_t{area.y} * level_scale_.height, level_scale_.height}},
                          area.size());
}

Status TileCanvas::check_gaps(const TileOrder::Gaps& gaps, uint64_t offset) {
  bool warned = offset == kNoOffset;
  for (const Rect& gap : gaps) {
    const Rect area = intersect(cover_in_level(gap), output_.surface().view);
    if (area.empty()) continue;
    if (!std::exchange(warned, true)) {
      STILLCODEC_TRY(
          context_.warn(truncated(offset, "the tile at {}, {} is missing", gap.x, gap.y)));
    }
    if (role_ == Role::target) STILLCODEC_TRY(fill_gap(area));
  }
  return {};
}

Status TileCanvas::fill_gap(const Rect& area) {
  STILLCODEC_TRY(output_.fill(area, true));
  STILLCODEC_TRY(backdrops_[newest_ ^ 1].draw(0, area, true));
  return backdrops_[newest_].draw(0, area, true);
}

Result<Window> TileCanvas::window_for(const PictureFormat& picture, const GridPlacement& grid) {
  const Surface& surface = output_.surface();
  const Size size = picture.header.size;
  const Rect cover = output_.cover_of(grid, size);
  const Rect visible = intersect(cover, surface.view);
  const bool planar = context_.options.output == Output::planes;
  if (visible.empty() || (planar && role_ != Role::target)) return Window{};
  if (role_ == Role::target) tile_cover_ = cover;
  STILLCODEC_TRY(context_.spend_samples(visible.size().area()));

  // The picture does as much of the reducing as it can.
  uint32_t shift = 0;
  while (shift < (picture.scales_in_dct ? kMaxDctShift : 15) &&
         surface.grid.x.step % (grid.x.step << (shift + 1)) == 0 &&
         surface.grid.y.step % (grid.y.step << (shift + 1)) == 0) {
    ++shift;
  }
  if (output_.matches(picture, grid, shift)) return output_.direct_window(cover, shift);
  if (planar) {
    return unsupported(tile_offset_,
                       "a tile must be resized or resampled, so it has no planes as coded: ask for "
                       "native or rgba output");
  }
  const Size reduced{ceil_div(size.width, 1U << shift), ceil_div(size.height, 1U << shift)};
  const Size times{magnification(picture.odd_offsets.width, grid.x.step, surface.grid.x.step),
                   magnification(picture.odd_offsets.height, grid.y.step, surface.grid.y.step)};
  TileStore& store = role_ == Role::target ? resized_ : backdrops_[newest_];
  STILLCODEC_TRY(store.begin({{{grid.x.origin, (grid.x.step << shift) / times.width},
                               {grid.y.origin, (grid.y.step << shift) / times.height}},
                              {reduced.width * times.width, reduced.height * times.height},
                              cover}));
  tile_store_ = &store;
  return Window{shift, Rect::of(reduced), &store, times, output_.model()};
}

Status TileCanvas::end_tile() {
  if (tile_store_ == nullptr) return {};
  STILLCODEC_TRY(std::exchange(tile_store_, nullptr)->commit());
  STILLCODEC_TRY(resized_.draw(0, kEverywhere, false));
  resized_.clear();
  return {};
}

Status TileCanvas::drop_tile() {
  return composite() || tile_cover_.empty() ? Status() : fill_gap(tile_cover_);
}

Status TileCanvas::render() {
  for (const uint32_t level : {newest_ ^ 1, newest_}) {
    const size_t first = std::exchange(shown_[level], backdrops_[level].size());
    if (role_ == Role::backdrop) {
      STILLCODEC_TRY(backdrops_[level].draw(first, kEverywhere, true));
      continue;
    }
    for (const Rect& gap : order_.rest()) {
      STILLCODEC_TRY(backdrops_[level].draw(first, cover_in_level(gap), true));
    }
  }
  return {};
}

bool TileCanvas::covered() const {
  if (composite() || role_ != Role::target) return false;
  const TileOrder::Gaps rest = order_.rest();
  return std::all_of(rest.begin(), rest.end(), [&](const Rect& gap) {
    return intersect(cover_in_level(gap), output_.surface().view).empty();
  });
}

Status TileCanvas::finish(bool whole, uint64_t offset) {
  if (!output_.configured()) {
    return truncated(offset, "the image ends before its first tile is complete");
  }
  if (composite()) return {};
  if (role_ == Role::target) return check_gaps(order_.rest(), whole ? offset : kNoOffset);
  if (whole) {
    STILLCODEC_TRY(context_.warn(
        truncated(offset, "the pyramid stops at a level of scale {}", level_scale_.width)));
  }
  return fill_gap(kEverywhere);
}

}  // namespace stillcodec::jpeg
