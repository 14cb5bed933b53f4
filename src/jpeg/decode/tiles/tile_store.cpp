#include "jpeg/decode/tiles/tile_store.h"

#include <algorithm>
#include <cstring>

namespace stillcodec::jpeg {
namespace {

constexpr uint64_t kBandBytes = uint64_t{64} * 1024;

// For pixel `index` of the surface, which starts inside the tile.
dsp::Taps taps_at(uint32_t index, const GridAxis& surface, const GridAxis& tile, uint32_t size,
                  bool smooth) {
  const uint64_t begin = index * surface.step - tile.origin;
  if (smooth && tile.step > surface.step) {
    const double middle = static_cast<double>(begin) + 0.5 * static_cast<double>(surface.step);
    return dsp::Taps::between(middle / static_cast<double>(tile.step) - 0.5, size);
  }
  return dsp::Taps::mean(begin / tile.step, (begin + surface.step - 1) / tile.step + 1, size);
}

}  // namespace

Status TileStore::begin(Tile tile) {
  open_ = tile;
  open_.begin = pixels_.size();
  return pixels_.resize_uninitialized(
      memory_, open_.begin + surface_.layout.row_bytes(tile.size.width) * tile.size.height);
}

Status TileStore::write(const PixelBand& band) {
  const size_t stride = row_bytes(open_.size.width);
  uint8_t* out = pixels_.data() + open_.begin + band.rect.y * stride + row_bytes(band.rect.x);
  for (size_t y = 0; y < band.rect.height; ++y) {
    std::memcpy(out + y * stride, band.data + y * band.stride, row_bytes(band.rect.width));
  }
  return {};
}

Status TileStore::commit() { return tiles_.push_back(memory_, open_); }

void TileStore::clear() {
  tiles_.clear();
  pixels_.clear();
}

Status TileStore::draw(size_t first, const Rect& clip, bool smooth) {
  for (const Tile& tile : tiles_.span().subspan(first)) {
    const Rect area = intersect(intersect(tile.cover, clip), surface_.view);
    if (!area.empty()) STILLCODEC_TRY(draw_tile(tile, area, smooth));
  }
  return {};
}

Status TileStore::draw_tile(const Tile& tile, const Rect& area, bool smooth) {
  const PixelLayout& layout = surface_.layout;
  const size_t stride = row_bytes(area.width);
  const auto band_rows =
      static_cast<uint32_t>(std::clamp<uint64_t>(kBandBytes / stride, 1, area.height));
  STILLCODEC_TRY(band_.resize_uninitialized(memory_, uint64_t{stride} * band_rows));
  STILLCODEC_TRY(sums_.resize_uninitialized(memory_, uint64_t{tile.size.width} * layout.channels));
  STILLCODEC_TRY(columns_.resize_uninitialized(memory_, area.width));
  for (uint32_t x = 0; x < area.width; ++x) {
    columns_[x] = taps_at(area.x + x, surface_.grid.x, tile.grid.x, tile.size.width, smooth);
  }

  dsp::Taps previous;
  for (uint32_t top = area.y; top < area.bottom();
       top += std::min(band_rows, area.bottom() - top)) {
    const uint32_t count = std::min(band_rows, area.bottom() - top);
    for (uint32_t i = 0; i < count; ++i) {
      uint8_t* out = band_.data() + i * stride;
      const dsp::Taps rows =
          taps_at(top + i, surface_.grid.y, tile.grid.y, tile.size.height, smooth);
      if (std::exchange(previous, rows) == rows && top + i != area.y) {
        std::memmove(out, band_.data() + (i + band_rows - 1) % band_rows * stride, stride);
        continue;
      }
      std::fill(sums_.begin(), sums_.end(), 0.0F);
      for (uint32_t tap = 0; tap < rows.count; ++tap) {
        dsp::add_weighted_row(
            pixels_.data() + tile.begin + (rows.first + tap) * row_bytes(tile.size.width),
            layout.bit_depth, rows.weight(tap), sums_.span());
      }
      dsp::resample_row(sums_.data(), layout.channels, columns_.span(), layout.bit_depth, out);
    }
    const Rect band{area.x - surface_.view.x, top - surface_.view.y, area.width, count};
    STILLCODEC_TRY(surface_.sink->write({band, band_.data(), stride}));
  }
  return {};
}

}  // namespace stillcodec::jpeg
