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

inline constexpr Color kOnes{{1, 1, 1, 1}};
inline constexpr Color kHalves{{0.5F, 0.5F, 0.5F, 0.5F}};

// From 2^23 on, a float's low bits are its whole part. Adding this so rounds a value to an integer,
// and setting its bits in an integer makes a float of that. The conversions of SIMD128 take more
// steps, and the compiler splits those of narrow integers into lanes.
inline constexpr Color kWholeNumbers{{1 << 23, 1 << 23, 1 << 23, 1 << 23}};

inline v128_t not_below_zero(v128_t lanes) { return wasm_f32x4_pmax(wasm_f32x4_splat(0), lanes); }

// To 0 to 1. A NaN, which a profile's numbers can bring about, becomes 0.
inline v128_t clamp_to_unit(v128_t lanes) {
  return wasm_f32x4_pmin(load_constant(&kOnes), not_below_zero(lanes));
}

inline v128_t multiply_add(v128_t a, v128_t b, v128_t sum) {
  return wasm_f32x4_add(wasm_f32x4_mul(a, b), sum);
}

// Of integers below 2^23.
inline v128_t to_floats(v128_t integers) {
  const v128_t base = load_constant(&kWholeNumbers);
  return wasm_f32x4_sub(wasm_v128_or(integers, base), base);
}

// The whole part of values from 0 to 2^22, or one less where a value is whole and odd.
inline v128_t index_below(v128_t lanes) {
  const v128_t base = load_constant(&kWholeNumbers);
  const v128_t lowered = not_below_zero(wasm_f32x4_sub(lanes, load_constant(&kHalves)));
  return wasm_i32x4_sub(wasm_f32x4_add(lowered, base), base);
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
