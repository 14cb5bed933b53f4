#include "image/output/orienting_sink.h"

#include <algorithm>
#include <cstring>

namespace stillcodec {
namespace {

// A turned band goes out in strips that stay in the cache.
constexpr size_t kStripBytes = size_t{1} << 16;

// Where the pixels of the upright band are in the stored one, in bytes or in bits.
struct Walk {
  int64_t origin = 0;
  int64_t right = 0;
  int64_t down = 0;
};

Walk plan_walk(Orientation orientation, Size stored, int64_t pixel, int64_t stride) {
  Walk walk{0, pixel, stride};
  if (orientation.mirrors_x()) {
    walk.origin += (stored.width - 1) * pixel;
    walk.right = -pixel;
  }
  if (orientation.mirrors_y()) {
    walk.origin += (stored.height - 1) * stride;
    walk.down = -stride;
  }
  if (orientation.transposes()) std::swap(walk.right, walk.down);
  return walk;
}

void gather_bits(const uint8_t* from, int64_t bit, int64_t step, std::span<uint8_t> row,
                 uint32_t width) {
  std::fill(row.begin(), row.end(), 0);
  for (uint32_t x = 0; x < width; ++x, bit += step) {
    row[x / 8] |= ((from[bit >> 3] << (bit & 7)) & 0x80) >> (x % 8);
  }
}

void gather_pixels(const uint8_t* from, ptrdiff_t step, size_t pixel, std::span<uint8_t> row) {
  constexpr size_t kRgbaBytes = 4;
  ptrdiff_t at = 0;
  if (pixel == kRgbaBytes) {
    for (size_t x = 0; x < row.size(); x += kRgbaBytes, at += step) {
      std::memcpy(&row[x], from + at, kRgbaBytes);
    }
    return;
  }
  for (size_t x = 0; x < row.size(); x += pixel, at += step) {
    for (size_t byte = 0; byte < pixel; ++byte) row[x + byte] = (from + at)[byte];
  }
}

}  // namespace

Status OrientingSink::configure(const PixelLayout& layout) {
  upright_ = layout;
  upright_.size = orientation_.upright(layout.size);
  upright_planes_.clear();
  for (const Size plane : layout.planes) {
    STILLCODEC_TRY(upright_planes_.push_back(memory_, orientation_.upright(plane)));
  }
  upright_.planes = upright_planes_.span();

  holding_ |= layout.provisional || (layout.bit_depth == 1 && orientation_.transposes());
  if (holding_) STILLCODEC_TRY(held_.configure(layout));
  return layout.provisional ? Status() : target_.configure(upright_);
}

Status OrientingSink::write(const PixelBand& band) {
  if (!holding_) return forward(band);
  held_changed_ = true;
  return held_.write(band);
}

Status OrientingSink::flush() {
  if (!held_changed_ || upright_.provisional) return {};
  held_changed_ = false;
  for (uint32_t plane = 0; plane < held_.plane_count(); ++plane) {
    STILLCODEC_TRY(forward(held_.band(plane)));
  }
  return {};
}

Status OrientingSink::forward(const PixelBand& band) {
  if (band.rect.empty()) return {};
  const Size upright_size = upright_.planes.empty() ? upright_.size : upright_.planes[band.plane];
  // Transposing a size undoes itself.
  const Rect whole = orientation_.to_upright(band.rect, orientation_.upright(upright_size));

  const bool packed = upright_.bit_depth == 1;
  const auto pixel = static_cast<size_t>(upright_.row_bytes(1));
  const Walk walk = plan_walk(orientation_, band.rect.size(), static_cast<int64_t>(pixel),
                              static_cast<int64_t>(band.stride) * (packed ? 8 : 1));
  const auto stride = static_cast<size_t>(upright_.row_bytes(whole.width));
  const auto strip_rows = static_cast<uint32_t>(std::max<size_t>(kStripBytes / stride, 1));
  STILLCODEC_TRY(strip_.resize_uninitialized(memory_, uint64_t{stride} * strip_rows));

  for (uint32_t top = 0; top < whole.height; top += strip_rows) {
    const uint32_t rows = std::min(strip_rows, whole.height - top);
    for (uint32_t y = 0; y < rows; ++y) {
      const int64_t start = walk.origin + (top + y) * walk.down;
      const std::span<uint8_t> row(&strip_[y * stride], stride);
      if (packed) {
        gather_bits(band.data, start, walk.right, row, whole.width);
      } else {
        gather_pixels(band.data + start, static_cast<ptrdiff_t>(walk.right), pixel, row);
      }
    }
    const Rect rect{whole.x, whole.y + top, whole.width, rows};
    STILLCODEC_TRY(target_.write({rect, strip_.data(), stride, band.plane}));
  }
  return {};
}

}  // namespace stillcodec
