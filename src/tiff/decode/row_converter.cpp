#include "tiff/decode/row_converter.h"

#include <algorithm>
#include <cmath>

#include "base/simd.h"
#include "dsp/bilevel/bits.h"

namespace stillcodec::tiff {
namespace {

using Colors = RowFormat::Colors;

uint32_t highest(uint32_t bits) { return (1U << bits) - 1; }

// Rounds to the nearest of 0 to 255, as dsp::PixelConverter does.
class ToByte {
 public:
  explicit ToByte(uint32_t bits) : factor_(((255U << 24) + highest(bits) / 2) / highest(bits)) {}
  uint32_t operator()(uint32_t sample) const { return (sample * factor_ + (1U << 23)) >> 24; }

 private:
  uint32_t factor_;
};

// Opaque pixels of 8-bit grey or RGB. Gives how many it has done, as it never loads past the row.
uint32_t widen(const uint8_t* in, uint32_t channels, uint32_t width, uint8_t* out) {
  const v128_t opaque = wasm_i32x4_splat(-0x1000000);
  const v128_t order = channels == 1 ? wasm_i32x4_make(0, 0x010101, 0x020202, 0x030303)
                                     : wasm_i32x4_make(0x020100, 0x050403, 0x080706, 0x0B0A09);
  uint32_t x = 0;
  for (; x + 16 <= width; x += 4, in += size_t{4} * channels, out += 16) {
    wasm_v128_store(out, wasm_v128_or(wasm_i8x16_swizzle(wasm_v128_load(in), order), opaque));
  }
  return x;
}

}  // namespace

Status RowConverter::configure(MemoryBudget& memory, Output output, bool wants_gray, uint32_t left,
                               uint32_t width) {
  const Photometric photometric = layout_.photometric;
  left_ = left;
  width_ = width;
  native_ = layout_.native_format();
  wants_rgba_ = output == Output::rgba;
  to_ = wants_rgba_                                    ? kRgba
        : from_.colors == Colors::packed && wants_gray ? PixelFormat{1, 8}
                                                       : native_;
  converts_ycbcr_ = photometric == Photometric::ycbcr && from_.colors == Colors::stored &&
                    output != Output::planes;
  is_native_ = from_.pixel == native_ && !converts_ycbcr_ && photometric != Photometric::palette &&
               photometric != Photometric::white_is_zero &&
               layout_.alpha != Layout::Alpha::premultiplied;

  const auto& [red, green, blue] = layout_.ycbcr.luma;
  const std::array<std::array<double, 3>, 3> weights{
      {{1, 0, 2 - 2 * red},
       {1, -blue * (2 - 2 * blue) / green, -red * (2 - 2 * red) / green},
       {1, 2 - 2 * blue, 0}}};
  for (size_t c = 0; c < 3 && converts_ycbcr_; ++c) {
    const double zero = layout_.ycbcr.reference[2 * c];
    const double gain = (c == 0 ? 255 : 127) / (layout_.ycbcr.reference[2 * c + 1] - zero);
    zero_[c] = static_cast<float>(std::clamp(zero, -1e6, 1e6) * highest(native_.bit_depth) / 255);
    for (size_t primary = 0; primary < 3; ++primary) {
      const double weight = weights[primary][c] * gain;
      if (!(std::abs(weight) < 1e6))
        return malformed(layout_.offset, "the YCbCr of the TIFF page has impossible coefficients");
      weights_[primary][c] = static_cast<float>(weight);
    }
  }
  return scratch_.resize_uninitialized(memory, uint64_t{width} * native_.bytes() + kOverrun);
}

bool RowConverter::is_needless() const {
  if (from_.colors != Colors::packed)
    return from_.colors == Colors::rgba || (is_native_ && !wants_rgba_);
  return to_.bit_depth == 1 && layout_.photometric == Photometric::white_is_zero &&
         (left_ | width_) % 8 == 0;
}

void RowConverter::convert(const uint8_t* row, uint8_t* out) {
  if (from_.colors == Colors::packed) return convert_bits(row, out);
  row += first_byte();
  if (is_needless()) {
    std::memcpy(out, row, width_ * to_.bytes());
  } else if (from_.pixel.bit_depth > 8) {
    convert_samples(reinterpret_cast<const uint16_t*>(row), out);
  } else {
    convert_samples(row, out);
  }
}

void RowConverter::convert_bits(const uint8_t* row, uint8_t* out) {
  const uint8_t flip = layout_.photometric == Photometric::black_is_zero ? 0xFF : 0;
  const size_t count = ceil_div(width_, 8);
  const uint32_t shift = left_ % 8;
  const uint8_t* in = row + left_ / 8;
  uint8_t* bits = to_.bit_depth == 1 ? out : scratch_.data();
  if (shift == 0 && flip == 0) {
    std::memcpy(bits, in, count);
  } else {
    const size_t last = (shift + width_ - 1) / 8;
    for (size_t i = 0; i < count; ++i) {
      bits[i] =
          static_cast<uint8_t>((in[i] << shift | in[std::min(i + 1, last)] >> (8 - shift)) ^ flip);
    }
  }
  bits[count - 1] &= 0xFF << ((0 - width_) % 8);
  if (wants_rgba_) {
    bilevel::mirror_bytes(bits, count, 0, bits);
    bilevel::expand_to_rgba(bits, width_, 0, out);
  } else if (to_.bit_depth != 1) {
    for (uint32_t x = 0; x < width_; ++x)
      out[x] = static_cast<uint8_t>((bits[x / 8] >> (7 - x % 8) & 1) - 1);
  }
}

template <typename Sample>
void RowConverter::convert_samples(const Sample* in, uint8_t* out) {
  uint8_t* const native = wants_rgba_ ? scratch_.data() : out;
  if (layout_.photometric == Photometric::palette) {
    look_up(in, native);
    if (wants_rgba_) to_rgba(native, out);
    return;
  }
  if (!is_native_) {
    to_native(in, reinterpret_cast<Sample*>(native));
    in = reinterpret_cast<const Sample*>(native);
  }
  if (wants_rgba_) to_rgba(in, out);
}

template <typename Sample>
void RowConverter::look_up(const Sample* in, uint8_t* out) const {
  const ToByte to_byte(layout_.bits);
  const uint32_t mask = highest(layout_.bits);
  for (uint32_t x = 0; x < width_; ++x, in += layout_.samples, out += native_.channels) {
    std::memcpy(out, &layout_.palette[size_t{3} * (in[0] & mask)], 3);
    if (native_.channels == 4) out[3] = static_cast<uint8_t>(to_byte(in[layout_.alpha_index]));
  }
}

template <typename Sample>
void RowConverter::to_native(const Sample* in, Sample* out) const {
  const uint32_t colors = layout_.color_samples();
  const uint32_t top = highest(native_.bit_depth);
  const uint32_t gain = top / highest(layout_.bits);  // For single bits that become bytes.
  const uint32_t flip = layout_.photometric == Photometric::white_is_zero ? top : 0;
  for (uint32_t x = 0; x < width_; ++x, in += layout_.samples, out += native_.channels) {
    for (uint32_t c = 0; c < colors; ++c) out[c] = static_cast<Sample>(in[c] * gain ^ flip);
    if (converts_ycbcr_) ycbcr_to_rgb(out);
    if (layout_.alpha == Layout::Alpha::none) continue;
    const uint32_t alpha = out[colors] = static_cast<Sample>(in[layout_.alpha_index] * gain);
    for (uint32_t c = 0; c < colors && layout_.alpha == Layout::Alpha::premultiplied; ++c) {
      out[c] =
          static_cast<Sample>(alpha == 0 ? 0 : std::min((out[c] * top + alpha / 2) / alpha, top));
    }
  }
}

template <typename Sample>
void RowConverter::ycbcr_to_rgb(Sample* pixel) const {
  const auto top = static_cast<float>(highest(native_.bit_depth));
  const std::array<float, 3> in{pixel[0] - zero_[0], pixel[1] - zero_[1], pixel[2] - zero_[2]};
  for (size_t primary = 0; primary < 3; ++primary) {
    const std::array<float, 3>& weight = weights_[primary];
    const float value = weight[0] * in[0] + weight[1] * in[1] + weight[2] * in[2];
    pixel[primary] = static_cast<Sample>(std::clamp(value + 0.5F, 0.0F, top));
  }
}

template <typename Sample>
void RowConverter::to_rgba(const Sample* in, uint8_t* out) const {
  const uint32_t channels = native_.channels;
  const bool has_alpha = layout_.alpha != Layout::Alpha::none;
  const uint32_t colors = channels - (has_alpha ? 1 : 0);
  uint32_t x = 0;
  if (native_.bit_depth == 8 && !has_alpha && colors < 4) {
    x = widen(reinterpret_cast<const uint8_t*>(in), channels, width_, out);
  }
  const ToByte to_byte(native_.bit_depth);
  for (in += size_t{x} * channels, out += size_t{x} * 4; x < width_;
       ++x, in += channels, out += 4) {
    for (uint32_t c = 0; c < 3; ++c) {
      uint32_t value = to_byte(in[colors == 1 ? 0 : c]);
      if (colors == 4) value = ((255 - value) * (255 - to_byte(in[3])) + 127) / 255;
      out[c] = static_cast<uint8_t>(value);
    }
    out[3] = static_cast<uint8_t>(has_alpha ? to_byte(in[colors]) : 255);
  }
}

}  // namespace stillcodec::tiff
