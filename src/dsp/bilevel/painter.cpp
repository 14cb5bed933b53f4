#include "dsp/bilevel/painter.h"

#include <algorithm>
#include <cstring>

#include "dsp/bilevel/bits.h"

namespace stillcodec::bilevel {

Status Painter::configure(const Rect& view, uint32_t planes, bool gray_code, bool provisional) {
  constexpr uint32_t kBandRows = 16;
  constexpr uint64_t kBandBytes = 32768;
  constexpr uint64_t kOverrun = 64;  // Of expand_to_rgba().

  const Output output = context_.options.output;
  view_ = view;
  plane_size_ = view.size();
  gray_code_ = gray_code;
  const PixelLayout layout{
      .size = view.size(),
      .channels = output == Output::rgba ? 4U : 1U,
      .bit_depth = output == Output::rgba ? 8 : planes,
      .planes = {&plane_size_, output == Output::planes ? 1U : 0U},
      .provisional = provisional,
  };
  STILLCODEC_TRY(context_.configure_output(layout));

  const uint64_t stride = layout.row_bytes(view.width);
  stride_ = static_cast<size_t>(stride);
  band_capacity_ = static_cast<uint32_t>(std::clamp<uint64_t>(kBandBytes / stride, 1, kBandRows));
  band_ = {0, 0, view.width, 0};
  STILLCODEC_TRY(band_bytes_.reserve(context_.memory, stride * band_capacity_ + kOverrun));
  STILLCODEC_TRY(samples_.reserve(context_.memory, planes > 1 ? view.width : 0));
  return line_.resize_uninitialized(context_.memory, padded_bytes(view.width));
}

Status Painter::paint(uint32_t y, std::span<const SourceRow> planes) {
  if (band_.height == 0) band_.y = y - view_.y;
  uint8_t* out = band_bytes_.data() + band_.height * stride_;
  if (planes.size() == 1) {
    paint_bilevel(planes[0], out);
  } else {
    paint_gray(planes, out);
  }
  return ++band_.height == band_capacity_ ? flush() : Status();
}

Status Painter::flush() {
  const PixelBand band{band_, band_bytes_.data(), stride_};
  band_.height = 0;
  return band.rect.empty() ? Status() : context_.sink.write(band);
}

// The view's columns of a row, at the picture's resolution.
const uint8_t* Painter::line_of(const SourceRow& source) {
  if (source.pixels != nullptr && source.shift == 0 && view_.x % 8 == 0) {
    return source.pixels + view_.x / 8;
  }
  uint8_t* line = line_.data();
  std::memset(line, 0, line_.size());
  if (source.pixels == nullptr) return line;

  const uint32_t left = view_.x;
  const uint32_t shift = std::min(source.shift, 31U);
  for_each_change(source.pixels, left >> shift, ((view_.right() - 1) >> shift) + 1,
                  [=](uint32_t x) { toggle_pixel(line, std::max(x << shift, left) - left); });
  fill_between_changes(line, view_.width);
  return line;
}

void Painter::paint_bilevel(const SourceRow& source, uint8_t* out) {
  const Output output = context_.options.output;
  const bool inverts = context_.info.color_space == ColorSpace::bilevel_inverted &&
                       output != Output::planes && source.pixels != nullptr;
  const uint8_t flip = inverts ? 0xFF : 0;
  const uint8_t* line = line_of(source);
  if (output == Output::rgba) {
    expand_to_rgba(line, view_.width, flip, out);
  } else {
    mirror_bytes(line, stride_, flip, out);
    out[stride_ - 1] &= 0xFF << ((0 - view_.width) % 8);
  }
}

void Painter::paint_gray(std::span<const SourceRow> planes, uint8_t* out) {
  const uint32_t width = view_.width;
  const uint32_t carried = gray_code_ ? 1 : 0;
  uint16_t* samples = samples_.data();
  std::memset(samples, 0, size_t{width} * 2);
  for (const SourceRow& plane : planes) {
    const uint8_t* line = line_of(plane);
#pragma GCC unroll 1
    for (uint32_t x = 0; x < width; ++x) {
      const uint32_t bit = (line[x / 8] >> (x % 8) & 1) ^ (samples[x] & carried);
      samples[x] = static_cast<uint16_t>(samples[x] << 1 | bit);
    }
  }

  const uint32_t white = (1U << planes.size()) - 1;
  const bool missing = planes[0].pixels == nullptr;
  const bool rgba = context_.options.output == Output::rgba;
  for (uint32_t x = 0; x < width; ++x) {
    const uint16_t sample = missing ? white : samples[x];
    if (rgba) {
      const uint32_t pixel = (sample * 255 + white / 2) / white * 0x010101 | 0xFF000000;
      std::memcpy(out + size_t{x} * 4, &pixel, 4);
    } else if (white > 255) {
      std::memcpy(out + size_t{x} * 2, &sample, 2);
    } else {
      out[x] = static_cast<uint8_t>(sample);
    }
  }
}

}  // namespace stillcodec::bilevel
