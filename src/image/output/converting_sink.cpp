#include "image/output/converting_sink.h"

namespace stillcodec {
namespace {

// A strip stays in the cache from the converter to the target.
constexpr uint32_t kStripPixels = 1 << 14;

}  // namespace

Status ConvertingSink::configure(const PixelLayout& layout) {
  if (PixelFormat{layout.channels, layout.bit_depth} != from_) {
    return unsupported(kNoOffset, "convertTo needs the components that the first header announced");
  }
  return target_.configure({layout.size, to_.channels, to_.bit_depth, {}, layout.provisional});
}

Status ConvertingSink::write(const PixelBand& band) {
  const Rect& rect = band.rect;
  if (rect.empty()) return {};
  const bool has_gaps = band.stride != rect.width * from_.bytes();
  const uint32_t strip_rows = has_gaps ? 1 : ceil_div(kStripPixels, rect.width);
  const uint64_t stride = uint64_t{rect.width} * to_.bytes();
  STILLCODEC_TRY(strip_.resize_uninitialized(memory_, stride * strip_rows));
  for (uint32_t top = 0; top < rect.height; top += strip_rows) {
    const uint32_t rows = std::min(strip_rows, rect.height - top);
    STILLCODEC_TRY(
        converter_.convert(band.data + top * band.stride, strip_.data(), rows * rect.width));
    STILLCODEC_TRY(target_.write(
        {{rect.x, rect.y + top, rect.width, rows}, strip_.data(), static_cast<size_t>(stride)}));
  }
  return {};
}

}  // namespace stillcodec
