#include "jpeg/decode/tiles/tile_output.h"

#include <algorithm>

namespace stillcodec::jpeg {
namespace {

// The pixels of `step` grid elements that start before element `end`, up to `size` of them.
uint32_t pixels_before(uint64_t end, uint64_t step, uint32_t size = UINT32_MAX) {
  return static_cast<uint32_t>(std::min<uint64_t>((end + step - 1) / step, size));
}

}  // namespace

TileOutput::TileOutput(DecodeContext& context, const TiledImage& tiling) : context_(context) {
  surface_.grid.x.step = uint64_t{tiling.scale.width} << context.options.scale_shift;
  surface_.grid.y.step = uint64_t{tiling.scale.height} << context.options.scale_shift;
  size_ = {pixels_before(tiling.grid.width, surface_.grid.x.step),
           pixels_before(tiling.grid.height, surface_.grid.y.step)};
}

Status TileOutput::accept(const PictureFormat& tile, uint64_t offset) {
  const PixelLayout layout = tile.samples.layout(context_.options.output, {});
  if (configured()) {
    if (layout.channels == surface_.layout.channels &&
        layout.bit_depth == surface_.layout.bit_depth) {
      return {};
    }
    return unsupported(
        offset, "the tiles differ in their components or depth, so only RGBA output can hold them");
  }
  STILLCODEC_ASSIGN(surface_.view, context_.select_view(size_));
  STILLCODEC_TRY(configure_output(context_, tile, surface_.view, false));
  surface_.layout = layout;
  surface_.sink = &context_.sink;
  first_tile_ = tile.header;
  return {};
}

Rect TileOutput::cover_of(const GridPlacement& grid, Size size) const {
  const auto column = [&](uint32_t x) {
    return pixels_before(grid.x.origin + x * grid.x.step, surface_.grid.x.step, size_.width);
  };
  const auto row = [&](uint32_t y) {
    return pixels_before(grid.y.origin + y * grid.y.step, surface_.grid.y.step, size_.height);
  };
  return Rect::between(column(0), row(0), column(size.width), row(size.height));
}

bool TileOutput::matches(const PictureFormat& tile, const GridPlacement& grid,
                         uint32_t shift) const {
  const GridPlacement& own = surface_.grid;
  if (grid.x.step << shift != own.x.step || grid.y.step << shift != own.y.step ||
      grid.x.origin % own.x.step != 0 || grid.y.origin % own.y.step != 0) {
    return false;
  }
  const Sampling max = first_tile_.max_sampling();
  for (uint32_t c = 0; planar() && c < first_tile_.component_count; ++c) {
    const Sampling sampling = first_tile_.component[c].sampling;
    if (tile.header.component[component_like(tile.header, model(), c)].sampling != sampling ||
        grid.x.origin / own.x.step * sampling.horizontal % max.horizontal != 0 ||
        grid.y.origin / own.y.step * sampling.vertical % max.vertical != 0) {
      return false;
    }
  }
  return true;
}

Window TileOutput::direct_window(const Rect& cover, uint32_t shift) {
  direct_area_ = intersect(cover, surface_.view);
  return {
      shift,
      {direct_area_.x - cover.x, direct_area_.y - cover.y, direct_area_.width, direct_area_.height},
      this,
      {1, 1},
      model()};
}

Rect TileOutput::in_plane(const Rect& area, uint32_t plane) const {
  const Sampling max = first_tile_.max_sampling();
  const Sampling sampling = planar() ? first_tile_.component[plane].sampling : max;
  const Rect view = component_area(surface_.view, sampling, max);
  const Rect part = component_area(area, sampling, max);
  return {part.x - view.x, part.y - view.y, part.width, part.height};
}

Status TileOutput::write(const PixelBand& band) {
  const Rect place = in_plane(direct_area_, band.plane);
  PixelBand moved = band;
  moved.rect.x += place.x;
  moved.rect.y += place.y;
  return surface_.sink->write(moved);
}

Status TileOutput::fill(const Rect& area, bool grey) {
  const Rect visible = intersect(area, surface_.view);
  if (visible.empty()) return {};
  const PixelLayout& layout = surface_.layout;
  filler_.clear();
  STILLCODEC_TRY(filler_.resize(context_.memory, layout.row_bytes(visible.width)));
  const uint32_t middle = 1U << (layout.bit_depth - 1);
  for (size_t i = 0; grey && i < filler_.size(); ++i) {
    const bool alpha = context_.options.output == Output::rgba && i % 4 == 3;
    filler_[i] = static_cast<uint8_t>(alpha                  ? 255
                                      : layout.bit_depth > 8 ? middle >> (i % 2 * 8)
                                                             : middle);
  }
  for (uint32_t plane = 0; plane < (planar() ? layout.channels : 1); ++plane) {
    const Rect part = in_plane(visible, plane);
    for (uint32_t y = part.y; y < part.bottom(); ++y) {
      STILLCODEC_TRY(surface_.sink->write(
          {{part.x, y, part.width, 1}, filler_.data(), filler_.size(), plane}));
    }
  }
  return {};
}

}  // namespace stillcodec::jpeg
