// Between the passes a sample has 6 bits of fraction. The weights' magnitudes add up to less than
// 1.6, so an 8-bit sample stays within -77 and 332 there, and fits 16 bits.
#include "dsp/resize_kernels.h"

#include <algorithm>

#include "base/simd.h"
#include "dsp/lanczos.h"

namespace stillcodec::dsp {
namespace {

constexpr int kFractionBits = 6;
constexpr int kFirstShift = kWeightBits - kFractionBits;
constexpr int kSecondShift = kWeightBits + kFractionBits;

template <typename Sample>
void across_scalar(const uint8_t* in, PixelFormat format, const ColumnFilter& filter,
                   uint8_t* middle) {
  auto* out = reinterpret_cast<int32_t*>(middle);
  const size_t channels = format.channels;
  const int16_t* weights = filter.weights;
  for (const uint32_t first : filter.first) {
    for (size_t c = 0; c < channels; ++c) {
      const Sample* samples = reinterpret_cast<const Sample*>(in) + first * channels + c;
      int32_t sum = 1 << (kFirstShift - 1);
      for (size_t tap = 0; tap < filter.taps; ++tap) sum += samples[tap * channels] * weights[tap];
      *out++ = sum >> kFirstShift;
    }
    weights += filter.taps;
  }
}

template <typename Sample>
void down_scalar(const RowFilter& filter, PixelFormat format, size_t samples, uint8_t* out) {
  const int64_t highest = (1 << format.bit_depth) - 1;
  for (size_t i = 0; i < samples; ++i) {
    int64_t sum = 1 << (kSecondShift - 1);
    for (size_t tap = 0; tap < filter.rows.size(); ++tap) {
      sum += int64_t{reinterpret_cast<const int32_t*>(filter.rows[tap])[i]} * filter.weights[tap];
    }
    reinterpret_cast<Sample*>(out)[i] =
        static_cast<Sample>(std::clamp<int64_t>(sum >> kSecondShift, 0, highest));
  }
}

// Widens pixels `first` and `first + 1` to 16 bits, with each channel's two samples side by side.
constexpr std::array<uint8_t, 16> pair_pattern(size_t channels, size_t first) {
  std::array<uint8_t, 16> pattern{};
  for (size_t i = 0; i < 16; ++i) {
    pattern[i] = static_cast<uint8_t>(i % 2 != 0 ? 0x80 : (first + i / 2 % 2) * channels + i / 4);
  }
  return pattern;
}

// Four taps at a time, with a channel in each lane. Of three channels the fourth lane is rubbish,
// which the next pixel overwrites.
template <size_t kChannels>
void across_color(const uint8_t* in, PixelFormat /*format*/, const ColumnFilter& filter,
                  uint8_t* middle) {
  static constexpr auto kNear = pair_pattern(kChannels, 0);
  static constexpr auto kFar = pair_pattern(kChannels, 2);
  const v128_t rounding = splat_words<1 << (kFirstShift - 1)>();
  const int16_t* weights = filter.weights;
  const size_t taps = filter.taps;
  for (const uint32_t first : filter.first) {
    const uint8_t* pixel = in + first * kChannels;
    v128_t sum = rounding;
    for (const int16_t* end = weights + taps; weights != end;
         weights += 4, pixel += 4 * kChannels) {
      const v128_t pixels = wasm_v128_load(pixel);
      const v128_t near = wasm_i32x4_dot_i16x8(wasm_i8x16_swizzle(pixels, wasm_v128_load(&kNear)),
                                               wasm_v128_load32_splat(weights));
      const v128_t far = wasm_i32x4_dot_i16x8(wasm_i8x16_swizzle(pixels, wasm_v128_load(&kFar)),
                                              wasm_v128_load32_splat(weights + 2));
      sum = wasm_i32x4_add(sum, wasm_i32x4_add(near, far));
    }
    sum = wasm_i32x4_shr(sum, kFirstShift);
    wasm_v128_store(middle, wasm_i16x8_narrow_i32x4(sum, sum));
    middle += 2 * kChannels;
  }
}

// Eight taps at a time.
void across_gray(const uint8_t* in, PixelFormat /*format*/, const ColumnFilter& filter,
                 uint8_t* middle) {
  auto* out = reinterpret_cast<int16_t*>(middle);
  const int16_t* weights = filter.weights;
  const size_t taps = filter.taps;
  for (const uint32_t first : filter.first) {
    const uint8_t* pixel = in + first;
    v128_t sum = wasm_i32x4_splat(0);
    for (const int16_t* end = weights + taps; weights != end; weights += 8, pixel += 8) {
      sum = wasm_i32x4_add(
          sum, wasm_i32x4_dot_i16x8(wasm_u16x8_load8x8(pixel), wasm_v128_load(weights)));
    }
    sum = wasm_i32x4_add(sum, wasm_i32x4_shuffle(sum, sum, 2, 3, 0, 1));
    const int32_t total = wasm_i32x4_extract_lane(sum, 0) + wasm_i32x4_extract_lane(sum, 1);
    *out++ = static_cast<int16_t>((total + (1 << (kFirstShift - 1))) >> kFirstShift);
  }
}

// Sixteen samples of two rows at a time.
void down_bytes(const RowFilter& filter, PixelFormat /*format*/, size_t samples, uint8_t* out) {
  const v128_t rounding = splat_words<1 << (kSecondShift - 1)>();
  const auto rows = filter.rows;
  const int16_t* weights = filter.weights;
  for (size_t i = 0; i < samples; i += 16) {
    std::array sums{rounding, rounding, rounding, rounding};
    for (size_t tap = 0; tap < rows.size(); tap += 2) {
      const v128_t pair = wasm_v128_load32_splat(weights + tap);
      const auto add = [&](size_t half) __attribute__((always_inline)) {
        const v128_t upper = wasm_v128_load(rows[tap] + 2 * i + 16 * half);
        const v128_t lower = wasm_v128_load(rows[tap + 1] + 2 * i + 16 * half);
        const v128_t left = wasm_i16x8_shuffle(upper, lower, 0, 8, 1, 9, 2, 10, 3, 11);
        const v128_t right = wasm_i16x8_shuffle(upper, lower, 4, 12, 5, 13, 6, 14, 7, 15);
        sums[2 * half] = wasm_i32x4_add(sums[2 * half], wasm_i32x4_dot_i16x8(left, pair));
        sums[2 * half + 1] = wasm_i32x4_add(sums[2 * half + 1], wasm_i32x4_dot_i16x8(right, pair));
      };
      add(0);
      add(1);
    }
    const auto narrow = [&](size_t at) __attribute__((always_inline)) {
      return wasm_i16x8_narrow_i32x4(wasm_i32x4_shr(sums[at], kSecondShift),
                                     wasm_i32x4_shr(sums[at + 1], kSecondShift));
    };
    wasm_v128_store(out + i, wasm_u8x16_narrow_i16x8(narrow(0), narrow(2)));
  }
}

}  // namespace

ResizeKernels resize_kernels_for(PixelFormat format) {
  if (format == PixelFormat{1, 8}) return {2, 8, across_gray, down_bytes};
  if (format == PixelFormat{3, 8}) return {2, 4, across_color<3>, down_bytes};
  if (format == PixelFormat{4, 8}) return {2, 4, across_color<4>, down_bytes};
  return scalar_resize_kernels(format);
}

ResizeKernels scalar_resize_kernels(PixelFormat format) {
  if (format.bit_depth > 8) return {4, 1, across_scalar<uint16_t>, down_scalar<uint16_t>};
  return {4, 1, across_scalar<uint8_t>, down_scalar<uint8_t>};
}

}  // namespace stillcodec::dsp
