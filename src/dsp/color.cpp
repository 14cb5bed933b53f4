#include "dsp/color.h"

#include "base/simd.h"

namespace stillcodec::dsp {
namespace {

struct Rgb {
  v128_t red;
  v128_t green;
  v128_t blue;
};

v128_t zip_low_16(v128_t a, v128_t b) { return wasm_i16x8_shuffle(a, b, 0, 8, 1, 9, 2, 10, 3, 11); }
v128_t zip_high_16(v128_t a, v128_t b) {
  return wasm_i16x8_shuffle(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
}
v128_t zip_low_8(v128_t a, v128_t b) {
  return wasm_i8x16_shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}
v128_t zip_high_8(v128_t a, v128_t b) {
  return wasm_i8x16_shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

alignas(16) constexpr std::array<uint8_t, 16> kWithoutAlpha{0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14};

// Sixteen pixels. With three channels, each store's last four bytes are overwritten by the next.
template <uint32_t kChannels>
[[gnu::always_inline]] inline void store_pixels(const Rgb& rgb, uint8_t* out) {
  const v128_t alpha = splat_constant<-1>();
  const auto store_four = [&](size_t first, v128_t pixels) {
    if constexpr (kChannels == 3)
      pixels = wasm_i8x16_swizzle(pixels, load_constant(&kWithoutAlpha));
    wasm_v128_store(out + first * kChannels, pixels);
  };
  const auto store_eight = [&](size_t first, v128_t red_green, v128_t blue_alpha) {
    store_four(first, zip_low_16(red_green, blue_alpha));
    store_four(first + 4, zip_high_16(red_green, blue_alpha));
  };
  store_eight(0, zip_low_8(rgb.red, rgb.green), zip_low_8(rgb.blue, alpha));
  store_eight(8, zip_high_8(rgb.red, rgb.green), zip_high_8(rgb.blue, alpha));
}

// Sixteen values of Cb or Cr, less 128.
struct Chroma {
  v128_t low;
  v128_t high;
};

// For 8 bits, halving the reference's factors and its shift changes no result, and makes them fit
// 16-bit lanes: red and blue are one rounding multiplication each, and green is a dot product.
// `cb_at` and `cr_at` give the Chroma from a pixel on.
template <uint32_t kChannels>
[[gnu::always_inline]] inline void convert_ycbcr(const uint8_t* luma, auto cb_at, auto cr_at,
                                                 size_t count, uint8_t* out) {
  const v128_t red_factor = splat_constant<22971>();
  const v128_t green_factors = splat_constant<-11277, -23401>();
  const v128_t green_rounding = splat_constant<1 << 14, 0>();
  const v128_t blue_factor = splat_constant<29033>();
  const auto eight = [&](size_t i, v128_t cb, v128_t cr) __attribute__((always_inline)) {
    const v128_t y = wasm_u16x8_load8x8(luma + i);
    const auto green = [&](v128_t pairs) {
      return wasm_i32x4_shr(
          wasm_i32x4_add(wasm_i32x4_dot_i16x8(pairs, green_factors), green_rounding), 15);
    };
    return Rgb{wasm_i16x8_add(y, wasm_i16x8_q15mulr_sat(wasm_i16x8_add(cr, cr), red_factor)),
               wasm_i16x8_add(y, wasm_i16x8_narrow_i32x4(green(zip_low_16(cb, cr)),
                                                         green(zip_high_16(cb, cr)))),
               wasm_i16x8_add(y, wasm_i16x8_q15mulr_sat(wasm_i16x8_add(cb, cb), blue_factor))};
  };
  for (size_t i = 0; i < count; i += 16) {
    const Chroma cb = cb_at(i);
    const Chroma cr = cr_at(i);
    const Rgb low = eight(i, cb.low, cr.low);
    const Rgb high = eight(i + 8, cb.high, cr.high);
    store_pixels<kChannels>(
        {wasm_u8x16_narrow_i16x8(low.red, high.red), wasm_u8x16_narrow_i16x8(low.green, high.green),
         wasm_u8x16_narrow_i16x8(low.blue, high.blue)},
        out + i * kChannels);
  }
}

template <uint32_t kChannels>
void convert_full(ThreeRows<const uint8_t> in, size_t count, uint8_t* out) {
  const v128_t center = splat_constant<128>();
  const auto chroma_of = [&](const uint8_t* row) {
    return [=](size_t i) {
      return Chroma{wasm_i16x8_sub(wasm_u16x8_load8x8(row + i), center),
                    wasm_i16x8_sub(wasm_u16x8_load8x8(row + i + 8), center)};
    };
  };
  convert_ycbcr<kChannels>(in[0], chroma_of(in[1]), chroma_of(in[2]), count, out);
}

template <uint32_t kChannels>
void convert_420(const uint8_t* luma, const WideChroma* near, const WideChroma* far, size_t count,
                 uint8_t* out) {
  const v128_t three = splat_constant<3>();
  const auto chroma_of = [&](size_t first) {
    return [=](size_t i) __attribute__((always_inline)) {
      const auto blend = [&](size_t at) {
        const v128_t nearer = wasm_i16x8_mul(wasm_v128_load(&near[i / 16].values[at]), three);
        return wasm_i16x8_shr(wasm_i16x8_add(nearer, wasm_v128_load(&far[i / 16].values[at])), 6);
      };
      return Chroma{blend(first), blend(first + 8)};
    };
  };
  convert_ycbcr<kChannels>(luma, chroma_of(0), chroma_of(16), count, out);
}

template <uint32_t kChannels>
void interleave_rgb(ThreeRows<const uint8_t> in, size_t count, uint8_t* out) {
  for (size_t i = 0; i < count; i += 16) {
    store_pixels<kChannels>(
        {wasm_v128_load(in[0] + i), wasm_v128_load(in[1] + i), wasm_v128_load(in[2] + i)},
        out + i * kChannels);
  }
}

}  // namespace

[[gnu::noinline]] void ycbcr_to_pixels(ThreeRows<const uint8_t> in, size_t count, uint32_t channels,
                                       uint8_t* out) {
  channels == 4 ? convert_full<4>(in, count, out) : convert_full<3>(in, count, out);
}

// A value is 16 times the sample. The filter down the columns takes four of them, so each carries
// a quarter of upsample_both()'s rounding, and of the 128 that has to go.
[[gnu::noinline]] void widen_chroma(const uint8_t* cb, const uint8_t* cr, size_t count,
                                    WideChroma* out) {
  const v128_t twelve = splat_constant<12>();
  const v128_t bias = splat_constant<8 - 16 * 128, 7 - 16 * 128>();
  const auto widen = [&](const uint8_t* samples, int16_t* values) __attribute__((always_inline)) {
    const v128_t near = wasm_i16x8_mul(wasm_u16x8_load8x8(samples), twelve);
    const v128_t left = wasm_i16x8_add(near, wasm_i16x8_shl(wasm_u16x8_load8x8(samples - 1), 2));
    const v128_t right = wasm_i16x8_add(near, wasm_i16x8_shl(wasm_u16x8_load8x8(samples + 1), 2));
    wasm_v128_store(values, wasm_i16x8_add(zip_low_16(left, right), bias));
    wasm_v128_store(values + 8, wasm_i16x8_add(zip_high_16(left, right), bias));
  };
  for (size_t i = 0; 2 * i < count; i += 8, ++out) {
    widen(cb + i, &out->values[0]);
    widen(cr + i, &out->values[16]);
  }
}

[[gnu::noinline]] void ycbcr_420_to_pixels(const uint8_t* luma, const WideChroma* near,
                                           const WideChroma* far, size_t count, uint32_t channels,
                                           uint8_t* out) {
  channels == 4 ? convert_420<4>(luma, near, far, count, out)
                : convert_420<3>(luma, near, far, count, out);
}

[[gnu::noinline]] void rgb_to_pixels(ThreeRows<const uint8_t> in, size_t count, uint32_t channels,
                                     uint8_t* out) {
  channels == 4 ? interleave_rgb<4>(in, count, out) : interleave_rgb<3>(in, count, out);
}

// Each factor is split into a multiple of 2^16 and a rest that fits a 16-bit lane. The largest dot
// product, (22554 + 18734) * 2^15, fits 32 bits.
[[gnu::noinline]] void ycbcr_to_rgb(ThreeRows<const uint16_t> in, size_t count, uint32_t bit_depth,
                                    ThreeRows<uint16_t> out) {
  const v128_t center = wasm_i16x8_splat(static_cast<int16_t>(1 << (bit_depth - 1)));
  const v128_t highest = wasm_i16x8_splat(static_cast<int16_t>((1 << bit_depth) - 1));
  const v128_t rounding = splat_constant<INT16_MIN, 0>();
  for (size_t i = 0; i < count; i += 8) {
    const v128_t y = wasm_v128_load(in[0] + i);
    const v128_t cb = wasm_i16x8_sub(wasm_v128_load(in[1] + i), center);
    const v128_t cr = wasm_i16x8_sub(wasm_v128_load(in[2] + i), center);
    const auto channel = [&](v128_t wholes, v128_t rests) {
      const auto four = [&](v128_t luma, v128_t pairs) {
        const v128_t rest = wasm_i32x4_add(wasm_i32x4_dot_i16x8(pairs, rests), rounding);
        return wasm_i32x4_add(wasm_i32x4_add(luma, wasm_i32x4_dot_i16x8(pairs, wholes)),
                              wasm_i32x4_shr(rest, 16));
      };
      return wasm_u16x8_min(
          wasm_u16x8_narrow_i32x4(four(wasm_u32x4_extend_low_u16x8(y), zip_low_16(cb, cr)),
                                  four(wasm_u32x4_extend_high_u16x8(y), zip_high_16(cb, cr))),
          highest);
    };
    wasm_v128_store(out[0] + i, channel(splat_constant<0, 1>(), splat_constant<0, 26345>()));
    wasm_v128_store(out[1] + i, channel(splat_constant<0, -1>(), splat_constant<-22554, 18734>()));
    wasm_v128_store(out[2] + i, channel(splat_constant<2, 0>(), splat_constant<-14942, 0>()));
  }
}

// With t = product + 128, (t + (t >> 8)) >> 8 is the product over 255, rounded.
[[gnu::noinline]] void ink_to_light(const uint8_t* ink, uint8_t ink_mask, const uint8_t* black,
                                    uint8_t black_mask, size_t count, uint8_t* out) {
  const v128_t half = splat_constant<128>();
  for (size_t i = 0; i < count; i += 8) {
    const v128_t product =
        wasm_i16x8_mul(wasm_v128_xor(wasm_u16x8_load8x8(ink + i), wasm_i16x8_splat(ink_mask)),
                       wasm_v128_xor(wasm_u16x8_load8x8(black + i), wasm_i16x8_splat(black_mask)));
    const v128_t t = wasm_i16x8_add(product, half);
    const v128_t light = wasm_u16x8_shr(wasm_i16x8_add(t, wasm_u16x8_shr(t, 8)), 8);
    wasm_v128_store64_lane(out + i, wasm_u8x16_narrow_i16x8(light, light), 0);
  }
}

}  // namespace stillcodec::dsp
