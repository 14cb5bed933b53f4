#include "tiff/encode/tile_cutter.h"

#include <algorithm>

namespace stillcodec::tiff {
namespace {

template <typename Sample>
void halve(const uint8_t* upper_row, const uint8_t* lower_row, uint32_t width, size_t channels,
           uint8_t* result) {
  const auto* upper = reinterpret_cast<const Sample*>(upper_row);
  const auto* lower = reinterpret_cast<const Sample*>(lower_row);
  auto* out = reinterpret_cast<Sample*>(result);
  for (size_t c = 0; c < channels; ++c) {
    for (size_t x = 0, i = c; x < width; ++x, i += 2 * channels) {
      // Ties go up and down in turn, or each level would be lighter than the last.
      const uint32_t sum = upper[i] + upper[i + channels] + lower[i] + lower[i + channels];
      out[x * channels + c] = static_cast<Sample>((sum + 1 + x % 2) / 4);
    }
  }
}

}  // namespace

Status TileCutter::start(MemoryBudget& memory) {
  for (uint32_t level = 0; level < page_.levels(); ++level) {
    const uint64_t columns = ceil_div(page_.size_of(level).width, tile_.width);
    const uint64_t stride = (columns * tile_.width + 1) * format_.bytes();
    const uint32_t rows = std::min(tile_.height, page_.size_of(level).height);
    STILLCODEC_TRY(levels_[level].band.resize_uninitialized(memory, stride * rows));
    levels_[level].stride = static_cast<size_t>(stride);
  }
  return pixels_.resize_uninitialized(memory, tile_.area() * format_.bytes());
}

Status TileCutter::write_row(Bytes row) {
  std::memcpy(row_of(0, levels_[0].rows), row.data(), row.size());
  return commit_row(0);
}

Status TileCutter::commit_row(uint32_t level) {
  const Size size = page_.size_of(level);
  const uint32_t y = levels_[level].rows++;
  uint8_t* const row = row_of(level, y);
  const size_t pixel = format_.bytes();
  for (size_t i = size.width * pixel; i < levels_[level].stride; ++i) row[i] = row[i - pixel];

  const bool is_last = y + 1 == size.height;
  if (is_last || (y + 1) % tile_.height == 0) STILLCODEC_TRY(cut_band(level));
  if (level + 1 == page_.levels() || (y % 2 == 0 && !is_last)) return {};
  (format_.bit_depth > 8 ? halve<uint16_t> : halve<uint8_t>)(row_of(level, y & ~1U), row,
                                                             page_.size_of(level + 1).width,
                                                             format_.channels,
                                                             row_of(level + 1, y / 2));
  return commit_row(level + 1);
}

Status TileCutter::cut_band(uint32_t level) {
  const uint32_t last_row = (levels_[level].rows - 1) % tile_.height;
  const size_t length = tile_.width * format_.bytes();
  for (size_t column = 0; column < ceil_div(page_.size_of(level).width, tile_.width); ++column) {
    for (uint32_t y = 0; y < tile_.height; ++y) {
      std::memcpy(&pixels_[y * length], row_of(level, std::min(y, last_row)) + column * length,
                  length);
    }
    STILLCODEC_TRY(sink_.write_tile(level, pixels_.span()));
  }
  return {};
}

}  // namespace stillcodec::tiff
