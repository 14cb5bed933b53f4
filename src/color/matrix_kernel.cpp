// Converts 8-bit RGB under a matrix profile, which is what phones and cameras write.
//
// A channel's curve and its column of the matrix are one table: for each level, the red, green and
// blue light that it adds in the target. A pixel is then the sum of three vectors, clamped, and
// three more lookups for the target's tone curve.
#include <algorithm>
#include <cmath>

#include "color/pixel_kernel.h"
#include "color/target.h"

namespace stillcodec::color {
namespace {

// Full light. One step of it is 0.4 of a level where the tone curve is steepest, and 16 bits hold
// four times as much, of which ProPhoto RGB needs half.
constexpr int16_t kOne = 1 << 13;

struct Tables {
  using Light = std::array<int16_t, 4>;

  // Gives false if a sum could overflow.
  bool fill(const Pipeline& pipeline) {
    Color black;
    pipeline.apply({&black, 1});
    std::array<float, 3> most{};
    for (size_t channel = 0; channel < 3; ++channel) {
      std::array<Color, 256> ramp;
      for (size_t level = 0; level < 256; ++level) {
        ramp[level].value[channel] = static_cast<float>(level) / 255;
      }
      pipeline.apply(ramp);
      for (size_t i = 0; i < 3; ++i) {
        float strongest = 0;
        for (size_t level = 0; level < 256; ++level) {
          // Each ramp starts from black, which the sum must have only once.
          const float added = (ramp[level].value[i] - (channel == 0 ? 0 : black.value[i])) * kOne;
          if (!(most[i] + std::abs(added) < INT16_MAX - 2)) return false;
          strongest = std::max(strongest, std::abs(added));
          light[channel][level][i] = static_cast<int16_t>(std::rint(added));
        }
        most[i] += strongest;
      }
    }
    for (size_t sum = 0; sum <= kOne; ++sum) {
      levels[sum] =
          static_cast<uint8_t>(std::rint(255 * encode_light(static_cast<float>(sum) / kOne)));
    }
    return true;
  }

  // Whether the source's blue gives the target no red or green, beyond a profile's rounding.
  [[nodiscard]] bool has_target_blue() const {
    return std::all_of(light[2].begin(), light[2].end(), [](const Light& added) {
      return std::abs(added[0]) <= 1 && std::abs(added[1]) <= 1;
    });
  }

  [[nodiscard]] uint8_t level_of(int32_t sum) const {
    return levels[std::clamp<int32_t>(sum, 0, kOne)];
  }

  std::array<std::array<Light, 256>, 3> light{};
  std::array<uint8_t, kOne + 1> levels{};
};

class MatrixKernel final : public PixelKernel {
 public:
  MatrixKernel(const Tables& tables, uint32_t channels) : tables_(tables), channels_(channels) {}

  void convert(const uint8_t* in, uint8_t* out, uint32_t count) const override {
    if (in != out) std::memcpy(out, in, size_t{count} * channels_);
    channels_ == 4 ? convert_in_place<4>(out, count) : convert_in_place<3>(out, count);
  }

 private:
  template <size_t kStep>
  [[gnu::noinline]] void convert_in_place(uint8_t* pixel, size_t count) const {
    const v128_t one = splat_constant<kOne>();
    const v128_t zero = wasm_i16x8_splat(0);
    const auto convert_pair = [&](uint8_t * a, uint8_t * b) __attribute__((always_inline)) {
      const auto light = [&](size_t channel) __attribute__((always_inline)) {
        return wasm_v128_load64_lane(&tables_.light[channel][b[channel]],
                                     wasm_v128_load64_zero(&tables_.light[channel][a[channel]]), 1);
      };
      v128_t sum = wasm_i16x8_add(wasm_i16x8_add(light(0), light(1)), light(2));
      sum = wasm_i16x8_min(wasm_i16x8_max(sum, zero), one);
      const auto store = [&](uint64_t lights, uint8_t * to) __attribute__((always_inline)) {
        to[0] = tables_.levels[lights & 0xFFFF];
        to[1] = tables_.levels[static_cast<uint32_t>(lights) >> 16];
        to[2] = tables_.levels[static_cast<uint32_t>(lights >> 32)];
      };
      store(wasm_i64x2_extract_lane(sum, 0), a);
      store(wasm_i64x2_extract_lane(sum, 1), b);
    };
    for (; count >= 2; count -= 2, pixel += 2 * kStep) convert_pair(pixel, pixel + kStep);
    if (count != 0) convert_pair(pixel, pixel);
  }

  Tables tables_;
  uint32_t channels_;
};

// Display P3, Adobe RGB and sRGB have one blue. The new red and green then follow from the old red
// and green alone, so one lookup by both takes the place of four. The colours of a photo lie close
// together in that table, so it costs little of the cache.
class SharedBlueKernel final : public PixelKernel {
 public:
  SharedBlueKernel(const Tables& tables, uint32_t channels) : channels_(channels) {
    const auto& [reds, greens, blues] = tables.light;
    for (size_t pair = 0; pair < by_red_and_green_.size(); ++pair) {
      const Tables::Light& red = reds[pair % 256];
      const Tables::Light& green = greens[pair / 256];
      by_red_and_green_[pair] = tables.level_of(red[0] + green[0]) |
                                tables.level_of(red[1] + green[1]) << 8 |
                                static_cast<uint32_t>(red[2] + green[2] + kZero) << 16;
    }
    for (size_t level = 0; level < 256; ++level) by_blue_[level] = blues[level][2];
    std::fill(std::copy(tables.levels.begin(), tables.levels.end(), &levels_[kZero]), levels_.end(),
              255);
  }

  void convert(const uint8_t* in, uint8_t* out, uint32_t count) const override {
    if (in != out) std::memcpy(out, in, size_t{count} * channels_);
    channels_ == 4 ? convert_in_place<4>(out, count) : convert_in_place<3>(out, count);
  }

 private:
  // Added to the blue light, so that any sum is an index and needs no clamping.
  static constexpr int32_t kZero = 1 << 15;

  template <size_t kStep>
  [[gnu::noinline]] void convert_in_place(uint8_t* pixel, size_t count) const {
    const auto convert_one = [this](uint8_t * at) __attribute__((always_inline)) {
      uint16_t pair = 0;
      std::memcpy(&pair, at, 2);
      const uint32_t found = by_red_and_green_[pair];
      const uint8_t blue = levels_[(found >> 16) + by_blue_[at[2]]];
      std::memcpy(at, &found, 2);
      at[2] = blue;
    };
    for (; count >= 4; count -= 4, pixel += 4 * kStep) {
#pragma GCC unroll 4
      for (size_t i = 0; i < 4; ++i) convert_one(pixel + i * kStep);
    }
    for (; count != 0; --count, pixel += kStep) convert_one(pixel);
  }

  // The new red, the new green, and in the upper half the blue light that the two add.
  std::array<uint32_t, 1 << 16> by_red_and_green_{};
  std::array<int32_t, 256> by_blue_{};
  std::array<uint8_t, 1 << 16> levels_{};
  uint32_t channels_;
};

}  // namespace

Status create_matrix_kernel(const ColorJob& job, const Pipeline& pipeline, KernelOwner& kernel) {
  Tables tables;
  if (!tables.fill(pipeline)) return {};
  return tables.has_target_blue() ? create<SharedBlueKernel>(kernel, tables, job.from.channels)
                                  : create<MatrixKernel>(kernel, tables, job.from.channels);
}

}  // namespace stillcodec::color
