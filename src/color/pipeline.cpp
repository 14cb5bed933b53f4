#include "color/pipeline.h"

#include "color/target.h"

namespace stillcodec::color {
namespace {

v128_t lanes_of(const Triple& triple) {
  return wasm_f32x4_make(static_cast<float>(triple[0]), static_cast<float>(triple[1]),
                         static_cast<float>(triple[2]), 0);
}

void apply_map(const Affine& map, std::span<Color> colors) {
  const v128_t first = lanes_of(map.columns[0]);
  const v128_t second = lanes_of(map.columns[1]);
  const v128_t third = lanes_of(map.columns[2]);
  const v128_t offset = lanes_of(map.offset);
  for (Color& color : colors) {
    const auto input = [&](size_t i) { return wasm_v128_load32_splat(&color.value[i]); };
    const v128_t sum = multiply_add(input(1), second, multiply_add(input(0), first, offset));
    color.store(multiply_add(input(2), third, sum));
  }
}

class MapStep final : public Step {
 public:
  explicit MapStep(const Affine& map) : map_(map) {}
  void apply(std::span<Color> colors) const override { apply_map(map_, colors); }

 private:
  Affine map_;
};

// Undoes the cube root of CIELAB, which is a straight line near black.
class CubeStep final : public Step {
 public:
  void apply(std::span<Color> colors) const override {
    const v128_t knee = wasm_f32x4_splat(6.0F / 29);
    const v128_t slope = wasm_f32x4_splat(108.0F / 841);
    const v128_t intercept = wasm_f32x4_splat(-108.0F / 841 * 4 / 29);
    for (Color& color : colors) {
      const v128_t root = color.load();
      color.store(wasm_v128_bitselect(wasm_f32x4_mul(root, wasm_f32x4_mul(root, root)),
                                      multiply_add(root, slope, intercept),
                                      wasm_f32x4_gt(root, knee)));
    }
  }
};

class InkStep final : public Step {
 public:
  void apply(std::span<Color> colors) const override {
    for (Color& color : colors) {
      const v128_t light = wasm_f32x4_sub(wasm_f32x4_splat(1), color.load());
      color.store(wasm_f32x4_mul(light, wasm_i32x4_shuffle(light, light, 3, 3, 3, 3)));
    }
  }
};

}  // namespace

Status Pipeline::add(std::unique_ptr<Step> step) {
  if (last_map_) STILLCODEC_TRY(create<MapStep>(steps_[count_++], *last_map_));
  last_map_.reset();
  steps_[count_++] = std::move(step);
  return {};
}

Status Pipeline::add_lab_to_xyz() {
  constexpr double kPerL = 1.0 / 116;
  add(Affine{{{{kPerL, kPerL, kPerL}, {1.0 / 500, 0, 0}, {0, 0, -1.0 / 200}}},
             {16 * kPerL, 16 * kPerL, 16 * kPerL}});
  std::unique_ptr<Step> cube;
  STILLCODEC_TRY(create<CubeStep>(cube));
  STILLCODEC_TRY(add(std::move(cube)));
  add(Affine::scaling(kWhite));
  return {};
}

Status Pipeline::add_ink_to_light() {
  std::unique_ptr<Step> ink;
  STILLCODEC_TRY(create<InkStep>(ink));
  return add(std::move(ink));
}

void Pipeline::apply(std::span<Color> colors) const {
  for (size_t i = 0; i < count_; ++i) steps_[i]->apply(colors);
  if (last_map_) apply_map(*last_map_, colors);
}

}  // namespace stillcodec::color
