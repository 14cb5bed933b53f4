#include "dsp/bilevel/separator.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "dsp/bilevel/bits.h"

namespace stillcodec::bilevel {
namespace {

// The grey level of pixel `x`, from 0 to `white`.
template <typename Sample>
uint32_t gray_at(const uint8_t* row, uint32_t x, uint32_t channels, uint32_t white) {
  const auto sample = [&](uint32_t channel) {
    Sample value = 0;
    std::memcpy(&value, row + (size_t{x} * channels + channel) * sizeof value, sizeof value);
    return std::min<uint32_t>(value, white);
  };
  // BT.601's weights in 65536ths. They sum to 65536, so grey keeps its value and nothing overflows.
  const uint32_t gray =
      channels < 3 ? sample(0)
                   : (19595 * sample(0) + 38470 * sample(1) + 7471 * sample(2) + 32768) >> 16;
  const uint32_t alpha = channels % 2 == 0 ? sample(channels - 1) : white;
  return alpha == white ? gray : white - ((white - gray) * alpha + white / 2) / white;
}

template <typename Sample>
void extract_bits(const PixelLayout& layout, const uint8_t* row, uint8_t* out, auto bit_of) {
  const uint32_t width = layout.size.width;
  const uint32_t channels = layout.channels;
  const uint32_t white = (1U << layout.bit_depth) - 1;
  for (uint32_t x = 0; x < width; x += 32) {
    uint32_t pixels = 0;
    for (uint32_t i = 0; i < std::min(32U, width - x); ++i) {
      pixels |= bit_of(gray_at<Sample>(row, x + i, channels, white)) << i;
    }
    store_pixels(out, x, pixels);
  }
}

}  // namespace

Status Separator::check() const {
  if (layout.size.width == 0 || layout.size.width > kMaxWidth || layout.size.height == 0) {
    return bad_argument("a bi-level picture cannot be {} x {}", layout.size.width,
                        layout.size.height);
  }
  const uint32_t most_channels = layout.bit_depth == 1 ? 1 : 4;
  if (layout.bit_depth == 0 || layout.bit_depth > 16 || layout.channels == 0 ||
      layout.channels > most_channels) {
    return bad_argument("JBIG and fax cannot code {} channels of bitDepth {}", layout.channels,
                        layout.bit_depth);
  }
  if (!layout.planes.empty() && (layout.planes.size() > 1 || layout.planes[0] != layout.size)) {
    return bad_argument("JBIG and fax take planes only if there is one, of the full size");
  }
  if (planes == 0 || planes > layout.bit_depth) {
    return bad_argument("jbig.planes must be from 1 to the bitDepth of {}", layout.bit_depth);
  }
  return {};
}

void Separator::extract(const uint8_t* row, uint32_t plane, uint8_t* out) const {
  if (layout.bit_depth == 1) {
    mirror_bytes(row, stride(), inverted ? 0xFF : 0, out);
    out[stride() - 1] &= 0xFF >> ((0 - layout.size.width) % 8);
    return;
  }

  const auto lightest_black =
      static_cast<int32_t>(std::ceil(threshold * ((1U << layout.bit_depth) - 1))) - 1;
  const uint32_t shift = layout.bit_depth - 1 - plane;
  const auto bit_of = [=, *this](uint32_t gray) -> uint32_t {
    if (planes == 1) return (static_cast<int32_t>(gray) <= lightest_black) != inverted ? 1 : 0;
    return (gray_code ? gray ^ gray >> 1 : gray) >> shift & 1;
  };
  if (layout.bit_depth > 8) {
    extract_bits<uint16_t>(layout, row, out, bit_of);
  } else {
    extract_bits<uint8_t>(layout, row, out, bit_of);
  }
}

}  // namespace stillcodec::bilevel
