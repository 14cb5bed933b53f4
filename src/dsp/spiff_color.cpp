// Each space is an offset and a matrix; CIELab adds a curve on either side of a second matrix.
// A pixel is one vector, with a lane for each of red, green and blue.
#include "dsp/spiff_color.h"

#include <array>

#include "base/simd.h"

namespace stillcodec::dsp {
namespace {

// What one unit of each input adds to the three outputs.
using Matrix = std::array<std::array<float, 4>, 3>;

struct Transform {
  std::array<float, 3> origin;  // The samples that mean black, at 8 bits.
  Matrix matrix;                // For samples of 8 bits, to outputs of 0 to 1.
};

// Luma spans 219 levels from 16, and chroma 224 around 128 (ITU-R BT.601 and BT.709).
constexpr Transform video_range(float red, float blue) {
  const float green = 1 - red - blue;
  const float luma = 1.0F / 219;
  const float cb = 2 * (1 - blue) / 224;
  const float cr = 2 * (1 - red) / 224;
  return {{16, 128, 128},
          {{{luma, luma, luma}, {0, -cb * blue / green, cb}, {cr, -cr * red / green, 0}}}};
}

// Kodak's quantization: 255 is a luma of 1.402, so highlights above reference white are clipped.
constexpr Transform photo_ycc() {
  const float luma = 1.402F / 255;
  const float c1 = 1 / 111.40F;
  const float c2 = 1 / 135.64F;
  return {{0, 156, 137},
          {{{luma, luma, luma}, {0, -c1 * 0.114F / 0.587F, c1}, {c2, -c2 * 0.299F / 0.587F, 0}}}};
}

constexpr Transform kYcbcr709 = video_range(0.2126F, 0.0722F);
constexpr Transform kYcbcr601 = video_range(0.299F, 0.114F);
constexpr Transform kPhotoYcc = photo_ycc();

// The default gamut of T.42: L* spans 100, a* 170 around 128, and b* 200 around 96. The outputs are
// the cube roots of X, Y and Z relative to white, less 16/116.
constexpr float kLightness = 100.0F / 255 / 116;
constexpr Transform kCielab{{0, 128, 96},
                            {{{kLightness, kLightness, kLightness},
                              {170.0F / 255 / 500, 0, 0},
                              {0, 0, -200.0F / 255 / 200}}}};

// X, Y and Z relative to the white of D50, to linear sRGB, with Bradford's adaptation.
constexpr Matrix kXyzToSrgb{{{3.021727F, -0.943748F, 0.069371F},
                             {-1.616867F, 1.916142F, -0.228991F},
                             {-0.404860F, 0.027606F, 1.159620F}}};

v128_t splat(float value) { return wasm_f32x4_splat(value); }

v128_t affine(v128_t values, float gain, float offset) {
  return wasm_f32x4_add(wasm_f32x4_mul(values, splat(gain)), splat(offset));
}

v128_t clamp_to_unit(v128_t values) {
  return wasm_f32x4_pmin(wasm_f32x4_pmax(values, splat(0)), splat(1));
}

v128_t multiply(const Matrix& matrix, const std::array<float, 3>& inputs) {
  v128_t sum = splat(0);
  for (size_t i = 0; i < 3; ++i) {
    sum = wasm_f32x4_add(sum, wasm_f32x4_mul(wasm_v128_load(matrix[i].data()), splat(inputs[i])));
  }
  return sum;
}

// The sRGB curve. Its power, 5/12, is 1/4 + 1/8 + 1/32 + 1/128 + ..., so square roots give it to
// within 2^-20 without the code of pow().
v128_t to_gamma(v128_t linear) {
  v128_t root = wasm_f32x4_sqrt(wasm_f32x4_sqrt(linear));
  v128_t power = root;
  root = wasm_f32x4_sqrt(root);
  for (int term = 0; term < 9; ++term) {
    power = wasm_f32x4_mul(power, root);
    root = wasm_f32x4_sqrt(wasm_f32x4_sqrt(root));
  }
  return wasm_v128_bitselect(affine(power, 1.055F, -0.055F), affine(linear, 12.92F, 0),
                             wasm_f32x4_gt(linear, splat(0.0031308F)));
}

v128_t finish_cielab(v128_t roots_above_black) {
  const v128_t roots = wasm_f32x4_add(roots_above_black, splat(16.0F / 116));
  const v128_t xyz = wasm_v128_bitselect(wasm_f32x4_mul(roots, wasm_f32x4_mul(roots, roots)),
                                         affine(roots_above_black, 108.0F / 841, 0),
                                         wasm_f32x4_gt(roots, splat(6.0F / 29)));
  return to_gamma(clamp_to_unit(
      multiply(kXyzToSrgb, {wasm_f32x4_extract_lane(xyz, 0), wasm_f32x4_extract_lane(xyz, 1),
                            wasm_f32x4_extract_lane(xyz, 2)})));
}

class Converter {
 public:
  // The origins scale with 2^depth. So do the ranges of video, while the others span the samples.
  Converter(ColorSpace space, uint32_t bit_depth)
      : cielab_(space == ColorSpace::cielab),
        transform_(cielab_                          ? kCielab
                   : space == ColorSpace::photo_ycc ? kPhotoYcc
                   : space == ColorSpace::ycbcr_709 ? kYcbcr709
                                                    : kYcbcr601),
        maximum_(static_cast<float>((1U << bit_depth) - 1)),
        level_((maximum_ + 1) / 256),
        to_8_bits_(cielab_ || space == ColorSpace::photo_ycc ? 255 / maximum_ : 1 / level_) {}

  // Out of line, so that both sample types share it.
  [[gnu::noinline]] v128_t operator()(std::array<float, 3> samples) const {
    for (size_t i = 0; i < 3; ++i) {
      samples[i] = (samples[i] - transform_.origin[i] * level_) * to_8_bits_;
    }
    v128_t rgb = multiply(transform_.matrix, samples);
    if (cielab_) rgb = finish_cielab(rgb);
    return wasm_i32x4_trunc_sat_f32x4(affine(clamp_to_unit(rgb), maximum_, 0.5F));
  }

 private:
  bool cielab_;
  const Transform& transform_;
  float maximum_;
  float level_;  // One step of 8 bits, at this depth.
  float to_8_bits_;
};

template <typename Sample>
void convert(ColorSpace space, uint32_t bit_depth, std::array<Sample*, 3> rows, size_t count) {
  if (space == ColorSpace::cmy) {
    for (Sample* row : rows) {
      for (size_t x = 0; x < count; ++x) row[x] ^= static_cast<Sample>((1U << bit_depth) - 1);
    }
    return;
  }
  const Converter converter(space, bit_depth);
  for (size_t x = 0; x < count; ++x) {
    const v128_t rgb = converter({static_cast<float>(rows[0][x]), static_cast<float>(rows[1][x]),
                                  static_cast<float>(rows[2][x])});
    rows[0][x] = static_cast<Sample>(wasm_i32x4_extract_lane(rgb, 0));
    rows[1][x] = static_cast<Sample>(wasm_i32x4_extract_lane(rgb, 1));
    rows[2][x] = static_cast<Sample>(wasm_i32x4_extract_lane(rgb, 2));
  }
}

}  // namespace

void spiff_to_rgb(ColorSpace space, uint32_t bit_depth, uint8_t* first, uint8_t* second,
                  uint8_t* third, size_t count) {
  convert<uint8_t>(space, bit_depth, {first, second, third}, count);
}

void spiff_to_rgb(ColorSpace space, uint32_t bit_depth, uint16_t* first, uint16_t* second,
                  uint16_t* third, size_t count) {
  convert<uint16_t>(space, bit_depth, {first, second, third}, count);
}

}  // namespace stillcodec::dsp
