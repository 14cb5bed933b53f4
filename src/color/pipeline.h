// A chain of steps that takes colours from one space to another, in floating point.
#pragma once

#include <optional>

#include "base/memory.h"
#include "base/simd.h"
#include "color/affine.h"

namespace stillcodec::color {

// One pixel, which fills a vector. Only CMYK uses the fourth value.
struct alignas(16) Color {
  std::array<float, 4> value{};

  [[nodiscard]] v128_t load() const { return wasm_v128_load(value.data()); }
  void store(v128_t lanes) { wasm_v128_store(value.data(), lanes); }
};

// To 0 to 1. A NaN, which a profile's numbers can bring about, becomes 0.
inline v128_t clamp_to_unit(v128_t lanes) {
  return wasm_f32x4_pmin(wasm_f32x4_splat(1), wasm_f32x4_pmax(wasm_f32x4_splat(0), lanes));
}

inline v128_t multiply_add(v128_t a, v128_t b, v128_t sum) {
  return wasm_f32x4_add(wasm_f32x4_mul(a, b), sum);
}

// The whole part of values from 0 to 2^22, or one less where a value is whole and odd. Adding 2^23
// rounds a float and leaves the integer in its low bits, in fewer steps than a conversion takes.
inline v128_t index_below(v128_t lanes) {
  const v128_t magic = wasm_f32x4_splat(1 << 23);
  const v128_t lowered =
      wasm_f32x4_pmax(wasm_f32x4_splat(0), wasm_f32x4_sub(lanes, wasm_f32x4_splat(0.5F)));
  return wasm_i32x4_sub(wasm_f32x4_add(lowered, magic), magic);
}

class Step {
 public:
  virtual ~Step() = default;
  virtual void apply(std::span<Color> colors) const = 0;
};

class Pipeline {
 public:
  Status add(std::unique_ptr<Step> step);
  // Maps that follow each other become one.
  void add(const Affine& map) { last_map_ = last_map_ ? last_map_->then(map) : map; }
  // From L*, a* and b* to XYZ under kWhite.
  Status add_lab_to_xyz();
  // From the amounts of perfect C, M, Y and K inks to R, G and B.
  Status add_ink_to_light();

  void apply(std::span<Color> colors) const;

 private:
  // The longest chain is that of a lutAToBType: three sets of curves, a grid, Lab and the maps.
  std::array<std::unique_ptr<Step>, 10> steps_;
  size_t count_ = 0;
  std::optional<Affine> last_map_;
};

}  // namespace stillcodec::color
