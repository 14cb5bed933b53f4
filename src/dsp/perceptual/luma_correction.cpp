// Light is taken to be the square of a sample plus an offset. With t the source's R, G and B, v the
// decoder's, and w their weights, one Newton step is Y += sum w (t - v)(t + v) / sum w (t + v).
#include "dsp/perceptual/luma_correction.h"

#include "dsp/float_block.h"

namespace stillcodec::dsp {
namespace {

constexpr int16_t fixed(double value) { return static_cast<int16_t>(value * 32768); }

constexpr int16_t kRedShare = fixed(0.27);
constexpr int16_t kGreenShare = fixed(0.65);
constexpr int16_t kBlueShare = fixed(0.08);
constexpr int16_t kOffset = 160;

struct Rgb {
  v128_t red;
  v128_t green;
  v128_t blue;
};

// T.871 clause 7, not clamped.
[[gnu::always_inline]] inline Rgb to_rgb(v128_t luma, const uint16_t* blue, const uint16_t* red) {
  const v128_t cb = wasm_i16x8_sub(wasm_v128_load(blue), splat_constant<2048>());
  const v128_t cr = wasm_i16x8_sub(wasm_v128_load(red), splat_constant<2048>());
  const v128_t green_part =
      wasm_i16x8_add(wasm_i16x8_q15mulr_sat(cb, splat_constant<fixed(0.344136)>()),
                     wasm_i16x8_q15mulr_sat(cr, splat_constant<fixed(0.714136)>()));
  return {wasm_i16x8_add(wasm_i16x8_add(luma, cr),
                         wasm_i16x8_q15mulr_sat(cr, splat_constant<fixed(0.402)>())),
          wasm_i16x8_sub(luma, green_part),
          wasm_i16x8_add(wasm_i16x8_add(luma, cb),
                         wasm_i16x8_q15mulr_sat(cb, splat_constant<fixed(0.772)>()))};
}

// The two sums of the step, for the even pixels and for the odd ones.
struct Sums {
  v128_t even_errors = wasm_i32x4_splat(0);
  v128_t odd_errors = wasm_i32x4_splat(0);
  v128_t slopes = wasm_i16x8_splat(0);

  [[gnu::always_inline]] void add(v128_t source, v128_t decoded, v128_t share, v128_t offsets) {
    const v128_t slope =
        wasm_i16x8_q15mulr_sat(wasm_i16x8_add(wasm_i16x8_add(source, decoded), offsets), share);
    const v128_t error = wasm_i16x8_sub(source, decoded);
    const v128_t even = wasm_v128_and(slope, splat_words<0xFFFF>());
    even_errors = wasm_i32x4_add(even_errors, wasm_i32x4_dot_i16x8(error, even));
    odd_errors =
        wasm_i32x4_add(odd_errors, wasm_i32x4_dot_i16x8(error, wasm_v128_xor(slope, even)));
    slopes = wasm_i16x8_add(slopes, slope);
  }

  [[gnu::always_inline]] [[nodiscard]] v128_t step() const {
    const auto divide = [](v128_t errors, v128_t by) {
      return nearest_integers(floats_of(
          wasm_f32x4_div(wasm_f32x4_convert_i32x4(errors), wasm_f32x4_convert_i32x4(by))));
    };
    const v128_t even = divide(even_errors, wasm_v128_and(slopes, splat_words<0xFFFF>()));
    const v128_t odd = divide(odd_errors, wasm_u32x4_shr(slopes, 16));
    return wasm_i16x8_shuffle(even, wasm_i32x4_shl(odd, 16), 0, 9, 2, 11, 4, 13, 6, 15);
  }
};

}  // namespace

void correct_luma(YcbcrRows source, const uint16_t* decoded_blue, const uint16_t* decoded_red,
                  size_t count, uint16_t white, uint16_t* out) {
  const v128_t top = wasm_i16x8_splat(static_cast<int16_t>(white));
  const auto clamp = [=](v128_t samples) {
    return wasm_i16x8_max(wasm_i16x8_min(samples, top), wasm_i16x8_splat(0));
  };
  const v128_t offsets = splat_constant<2 * kOffset>();
  const Rgb shares{splat_constant<kRedShare>(), splat_constant<kGreenShare>(),
                   splat_constant<kBlueShare>()};
  for (size_t x = 0; x < count; x += 8) {
    const v128_t luma = wasm_v128_load(source.luma + x);
    const Rgb wanted = to_rgb(luma, source.blue + x, source.red + x);
    const Rgb decoded = to_rgb(luma, decoded_blue + x, decoded_red + x);
    Sums sums;
    sums.add(wanted.red, clamp(decoded.red), shares.red, offsets);
    sums.add(wanted.green, clamp(decoded.green), shares.green, offsets);
    sums.add(wanted.blue, clamp(decoded.blue), shares.blue, offsets);
    wasm_v128_store(out + x, clamp(wasm_i16x8_add(luma, sums.step())));
  }
}

}  // namespace stillcodec::dsp
