#include "image/output/converting_sink.h"

namespace stillcodec {
namespace {

// A strip stays in the cache from the converter to the target.
constexpr uint32_t kStripPixels = 1 << 14;

}  // namespace

ConvertingSink::ConvertingSink(MemoryBudget& memory, ColorConverter& converter, const ColorJob& job,
                               bool has_alpha, PixelSink& target)
    : memory_(memory),
      converter_(converter),
      job_(job),
      from_(job.from),
      to_(job.to),
      target_(target) {
  if (has_alpha) ++from_.channels;
  if (has_alpha && to_ != kRgba) ++to_.channels;
}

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
    const uint8_t* in = band.data + top * band.stride;
    STILLCODEC_TRY(from_ == job_.from ? converter_.convert(in, strip_.data(), rows * rect.width)
                                      : convert_beside_alpha(in, strip_.data(), rows * rect.width));
    STILLCODEC_TRY(target_.write(
        {{rect.x, rect.y + top, rect.width, rows}, strip_.data(), static_cast<size_t>(stride)}));
  }
  return {};
}

Status ConvertingSink::convert_beside_alpha(const uint8_t* in, uint8_t* out, uint32_t count) {
  const size_t from_bytes = job_.from.bytes();
  const size_t to_bytes = job_.to.bytes();
  STILLCODEC_TRY(colors_.resize_uninitialized(memory_, uint64_t{count} * (from_bytes + to_bytes)));
  uint8_t* const converted = colors_.data() + count * from_bytes;
  for (size_t i = 0; i < count; ++i)
    std::memcpy(&colors_[i * from_bytes], in + i * from_.bytes(), from_bytes);
  STILLCODEC_TRY(converter_.convert(colors_.data(), converted, count));
  const uint32_t from_top = (1U << from_.bit_depth) - 1;
  const size_t alpha_bytes = to_.bytes() / to_.channels;
  for (size_t i = 0; i < count; ++i, in += from_.bytes(), out += to_.bytes()) {
    std::memcpy(out, converted + i * to_bytes, to_bytes);
    uint32_t alpha = 0;
    std::memcpy(&alpha, in + from_bytes, from_.bytes() - from_bytes);
    alpha = (alpha * ((1U << to_.bit_depth) - 1) + from_top / 2) / from_top;
    std::memcpy(out + to_.bytes() - alpha_bytes, &alpha, alpha_bytes);
  }
  return {};
}

}  // namespace stillcodec
