#include "color/curves.h"

#include <cmath>

namespace stillcodec::color {

void Curves::note_channel(size_t first, uint32_t count) {
  const auto last = static_cast<float>(count - 1);
  first_point_[channels_] = static_cast<uint32_t>(first);
  last_point_.value[channels_++] = last;
  for (uint32_t i = 0; i < count && !changes_values_; ++i) {
    changes_values_ = !(std::abs(points_[first + i] - static_cast<float>(i) / last) < 2e-5F);
  }
}

void Curves::repeat() {
  first_point_[channels_] = first_point_[channels_ - 1];
  last_point_.value[channels_] = last_point_.value[channels_ - 1];
  ++channels_;
}

// A channel with no curve reads the first point of all, and nobody looks at the result.
void Curves::apply(std::span<Color> colors) const {
  const v128_t first_points = wasm_v128_load(first_point_.data());
  const v128_t last_points = last_point_.load();
  const float* points = points_.data();
  for (Color& color : colors) {
    const v128_t position = wasm_f32x4_mul(clamp_to_unit(color.load()), last_points);
    const v128_t index = index_below(position);
    const v128_t at = wasm_i32x4_add(index, first_points);
    // Each load brings the points on both sides of a value.
    const v128_t low =
        wasm_v128_load64_lane(points + wasm_i32x4_extract_lane(at, 1),
                              wasm_v128_load64_zero(points + wasm_i32x4_extract_lane(at, 0)), 1);
    const v128_t high =
        wasm_v128_load64_lane(points + wasm_i32x4_extract_lane(at, 3),
                              wasm_v128_load64_zero(points + wasm_i32x4_extract_lane(at, 2)), 1);
    const v128_t below = wasm_i32x4_shuffle(low, high, 0, 2, 4, 6);
    const v128_t above = wasm_i32x4_shuffle(low, high, 1, 3, 5, 7);
    const v128_t fraction = wasm_f32x4_sub(position, wasm_f32x4_convert_i32x4(index));
    color.store(multiply_add(wasm_f32x4_sub(above, below), fraction, below));
  }
}

}  // namespace stillcodec::color
