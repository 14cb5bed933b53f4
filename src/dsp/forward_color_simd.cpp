// Pixels stay interleaved: a mask and a shift split four of them into pairs of 16 bits, which two
// dot products weigh.
#include <algorithm>
#include <cstring>

#include "base/simd.h"
#include "dsp/forward_color.h"

namespace stillcodec::dsp {
namespace {

struct FourPixels {
  v128_t red_blue;
  v128_t green_other;

  FourPixels operator+(const FourPixels& other) const {
    return {wasm_i16x8_add(red_blue, other.red_blue),
            wasm_i16x8_add(green_other, other.green_other)};
  }
};

struct EightPixels {
  FourPixels left;
  FourPixels right;
};

FourPixels split(v128_t pixels) {
  return {wasm_v128_and(pixels, wasm_i16x8_splat(0xFF)), wasm_u16x8_shr(pixels, 8)};
}

template <size_t kChannels>
[[gnu::always_inline]] inline EightPixels load(const uint8_t* pixels) {
  const v128_t first = wasm_v128_load(pixels);
  const v128_t last = wasm_v128_load(pixels + 8 * kChannels - 16);
  if constexpr (kChannels == 4) return {split(first), split(last)};
  return {
      split(wasm_i8x16_shuffle(first, first, 0, 1, 2, 2, 3, 4, 5, 5, 6, 7, 8, 8, 9, 10, 11, 11)),
      split(
          wasm_i8x16_shuffle(last, last, 4, 5, 6, 6, 7, 8, 9, 9, 10, 11, 12, 12, 13, 14, 15, 15))};
}

// The sums of neighbouring pixels.
[[gnu::always_inline]] inline FourPixels add_pairs(FourPixels left, FourPixels right) {
  const auto add = [](v128_t a, v128_t b) {
    return wasm_i16x8_add(wasm_i32x4_shuffle(a, b, 0, 2, 4, 6),
                          wasm_i32x4_shuffle(a, b, 1, 3, 5, 7));
  };
  return {add(left.red_blue, right.red_blue), add(left.green_other, right.green_other)};
}

[[gnu::always_inline]] inline void store(uint16_t* out, const EightPixels& pixels,
                                         ColorWeights weights, int32_t bias, uint32_t shift) {
  const v128_t red_blue = wasm_i32x4_splat(weights.blue * 0x10000 + (weights.red & 0xFFFF));
  const v128_t green = wasm_i32x4_splat(weights.green & 0xFFFF);
  const auto weigh = [&](const FourPixels& four) {
    const v128_t sum = wasm_i32x4_add(wasm_i32x4_dot_i16x8(four.red_blue, red_blue),
                                      wasm_i32x4_dot_i16x8(four.green_other, green));
    return wasm_i32x4_shr(wasm_i32x4_add(sum, wasm_i32x4_splat(bias)), shift);
  };
  wasm_v128_store(out, wasm_i16x8_narrow_i32x4(weigh(pixels.left), weigh(pixels.right)));
}

[[gnu::always_inline]] inline void store_luma(uint16_t* out, const EightPixels& pixels) {
  store(out, pixels, kLumaWeights, 1 << 14, 15);
}

template <size_t kChannels, uint32_t kDepth>
[[gnu::noinline]] void convert(const uint8_t* pixels, size_t count, YcbcrRows out) {
  constexpr uint32_t kShift = 15 + 8 - kDepth;
  for (size_t x = 0; x < count; x += 8) {
    const EightPixels eight = load<kChannels>(pixels + x * kChannels);
    store(out.luma + x, eight, kLumaWeights, 1 << (kShift - 1), kShift);
    store(out.blue + x, eight, kBlueWeights, chroma_bias(kDepth, kShift), kShift);
    store(out.red + x, eight, kRedWeights, chroma_bias(kDepth, kShift), kShift);
  }
}

template <size_t kChannels>
[[gnu::noinline]] void convert_420(PixelRowPair rows, size_t count, YcbcrRows out,
                                   uint16_t* lower_luma) {
  const auto luma_and_sums = [=](size_t x) __attribute__((always_inline)) {
    const EightPixels upper = load<kChannels>(rows[0] + x * kChannels);
    store_luma(out.luma + x, upper);
    const EightPixels lower = load<kChannels>(rows[1] + x * kChannels);
    store_luma(lower_luma + x, lower);
    return add_pairs(upper.left + lower.left, upper.right + lower.right);
  };
  uint16_t* const blue = out.blue;
  uint16_t* const red = out.red;
  for (size_t x = 0; x < count; x += 16) {
    const EightPixels sums{luma_and_sums(x), luma_and_sums(x + 8)};
    store(blue + x / 2, sums, kBlueWeights, chroma_bias(8, 17), 17);
    store(red + x / 2, sums, kRedWeights, chroma_bias(8, 17), 17);
  }
}

// The pixels from `first` to the end of a row, filled up to a group with the last.
using Group = std::array<uint8_t, kForwardColorGroup * 4>;
Group last_group(const uint8_t* pixels, size_t channels, size_t first, size_t count) {
  Group group{};
  for (size_t x = 0; x < kForwardColorGroup; ++x) {
    std::memcpy(&group[x * channels], pixels + std::min(first + x, count - 1) * channels, 3);
  }
  return group;
}

template <uint32_t kDepth>
void convert_row(const uint8_t* pixels, size_t channels, size_t count, YcbcrRows out) {
  const auto kernel = channels == 4 ? convert<4, kDepth> : convert<3, kDepth>;
  const size_t whole = count - count % kForwardColorGroup;
  kernel(pixels, whole, out);
  if (whole == count) return;
  kernel(last_group(pixels, channels, whole, count).data(), kForwardColorGroup,
         {out.luma + whole, out.blue + whole, out.red + whole});
}

}  // namespace

void rgb_to_ycbcr(const uint8_t* pixels, size_t channels, size_t count, YcbcrRows out) {
  convert_row<8>(pixels, channels, count, out);
}

void rgb_to_fine_ycbcr(const uint8_t* pixels, size_t channels, size_t count, YcbcrRows out) {
  convert_row<12>(pixels, channels, count, out);
}

void rgb_to_ycbcr_420(PixelRowPair rows, size_t channels, size_t count, YcbcrRows out,
                      uint16_t* lower_luma) {
  const auto kernel = channels == 4 ? convert_420<4> : convert_420<3>;
  const size_t whole = count - count % kForwardColorGroup;
  kernel(rows, whole, out, lower_luma);
  if (whole == count) return;
  const Group upper = last_group(rows[0], channels, whole, count);
  const Group lower = last_group(rows[1], channels, whole, count);
  kernel({upper.data(), lower.data()}, kForwardColorGroup,
         {out.luma + whole, out.blue + whole / 2, out.red + whole / 2}, lower_luma + whole);
}

}  // namespace stillcodec::dsp
