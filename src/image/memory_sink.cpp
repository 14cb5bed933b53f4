#include "image/memory_sink.h"

#include <algorithm>
#include <cstring>

namespace stillcodec {

Status MemorySink::configure(const PixelLayout& layout) {
  const bool planar = !layout.planes.empty();
  sizes_.clear();
  STILLCODEC_TRY(sizes_.append(memory_, planar ? layout.planes : std::span(&layout.size, 1)));
  layout_ = layout;
  if (planar) layout_.planes = sizes_.span();

  if (planes_.size() != sizes_.size()) STILLCODEC_TRY(planes_.create(sizes_.size()));
  for (size_t plane = 0; plane < sizes_.size(); ++plane) {
    const Size size = sizes_[plane];
    STILLCODEC_TRY(planes_[plane].resize(memory_, layout.row_bytes(size.width) * size.height));
  }
  return {};
}

Status MemorySink::write(const PixelBand& band) {
  if (band.rect.empty()) return {};
  const auto stride = static_cast<size_t>(layout_.row_bytes(sizes_[band.plane].width));
  const auto length = static_cast<size_t>(layout_.row_bytes(band.rect.width));
  uint8_t* corner =
      planes_[band.plane].data() + band.rect.y * stride + layout_.row_bytes(band.rect.x);
  for (size_t row = 0; row < band.rect.height; ++row) {
    std::memcpy(corner + row * stride, band.data + row * band.stride, length);
  }
  return {};
}

PixelBand MemorySink::band(uint32_t plane) const {
  const Size size = sizes_[plane];
  const auto stride = static_cast<size_t>(layout_.row_bytes(size.width));
  return {Rect::of(size), planes_[plane].data(), stride, plane};
}

}  // namespace stillcodec
