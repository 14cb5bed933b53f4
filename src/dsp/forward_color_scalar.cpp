#include <algorithm>

#include "dsp/forward_color.h"

namespace stillcodec::dsp {
namespace {

// The sum stays within 32 bits for samples of up to 16.
template <typename Sample>
uint16_t weigh(const Sample* rgb, ColorWeights weights, int64_t bias, uint32_t shift) {
  const int32_t sum = rgb[0] * weights.red + rgb[1] * weights.green + rgb[2] * weights.blue;
  return static_cast<uint16_t>((sum + bias) >> shift);
}

template <typename Sample>
uint16_t luma_of(const Sample* rgb) {
  return weigh(rgb, kLumaWeights, 1 << 14, 15);
}

}  // namespace

template <typename Sample>
void rgb_to_ycbcr_scalar(const Sample* pixels, size_t channels, size_t count, uint32_t bit_depth,
                         YcbcrRows out) {
  const int32_t bias = chroma_bias(bit_depth, 15);
  for (size_t x = 0; x < count; ++x, pixels += channels) {
    out.luma[x] = luma_of(pixels);
    out.blue[x] = weigh(pixels, kBlueWeights, bias, 15);
    out.red[x] = weigh(pixels, kRedWeights, bias, 15);
  }
}

template void rgb_to_ycbcr_scalar(const uint8_t*, size_t, size_t, uint32_t, YcbcrRows);
template void rgb_to_ycbcr_scalar(const uint16_t*, size_t, size_t, uint32_t, YcbcrRows);

void rgb_to_ycbcr_420_scalar(PixelRowPair rows, size_t channels, size_t count, YcbcrRows out,
                             uint16_t* lower_luma) {
  for (size_t x = 0; x < count; ++x) {
    out.luma[x] = luma_of(rows[0] + x * channels);
    lower_luma[x] = luma_of(rows[1] + x * channels);
  }
  for (size_t x = 0; x < count; x += 2) {
    const size_t left = x * channels;
    const size_t right = std::min(x + 1, count - 1) * channels;
    std::array<int32_t, 3> sum{};
    for (size_t c = 0; c < sum.size(); ++c) {
      sum[c] = rows[0][left + c] + rows[0][right + c] + rows[1][left + c] + rows[1][right + c];
    }
    out.blue[x / 2] = weigh(sum.data(), kBlueWeights, chroma_bias(8, 17), 17);
    out.red[x / 2] = weigh(sum.data(), kRedWeights, chroma_bias(8, 17), 17);
  }
}

}  // namespace stillcodec::dsp
