// Converts 8-bit RGB under a matrix profile, which is what phones and cameras write.
//
// A channel's curve and its column of the matrix are one table: for each level, the red, green and
// blue light that it adds in the target. A pixel is then the sum of three vectors, clamped, and
// three more lookups for the target's tone curve.
#include <cmath>

#include "color/pixel_kernel.h"
#include "color/target.h"

namespace stillcodec::color {
namespace {

// Full light. One step of it is 0.4 of a level where the tone curve is steepest, and 16 bits hold
// four times as much, of which ProPhoto RGB needs half.
constexpr int16_t kOne = 1 << 13;

class MatrixKernel final : public PixelKernel {
 public:
  explicit MatrixKernel(uint32_t channels) : channels_(channels) {}

  // Gives false if a sum could overflow.
  bool prepare(const Pipeline& pipeline) {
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
          const float light = (ramp[level].value[i] - (channel == 0 ? 0 : black.value[i])) * kOne;
          if (!(most[i] + std::abs(light) < INT16_MAX - 2)) return false;
          strongest = std::max(strongest, std::abs(light));
          light_[channel][level][i] = static_cast<int16_t>(std::rint(light));
        }
        most[i] += strongest;
      }
    }
    for (size_t light = 0; light <= kOne; ++light) {
      levels_[light] =
          static_cast<uint8_t>(std::rint(255 * encode_light(static_cast<float>(light) / kOne)));
    }
    return true;
  }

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
        return wasm_v128_load64_lane(&light_[channel][b[channel]],
                                     wasm_v128_load64_zero(&light_[channel][a[channel]]), 1);
      };
      v128_t sum = wasm_i16x8_add(wasm_i16x8_add(light(0), light(1)), light(2));
      sum = wasm_i16x8_min(wasm_i16x8_max(sum, zero), one);
      const auto store = [&](uint64_t lights, uint8_t * to) __attribute__((always_inline)) {
        to[0] = levels_[lights & 0xFFFF];
        to[1] = levels_[static_cast<uint32_t>(lights) >> 16];
        to[2] = levels_[static_cast<uint32_t>(lights >> 32)];
      };
      store(wasm_i64x2_extract_lane(sum, 0), a);
      store(wasm_i64x2_extract_lane(sum, 1), b);
    };
    for (; count >= 2; count -= 2, pixel += 2 * kStep) convert_pair(pixel, pixel + kStep);
    if (count != 0) convert_pair(pixel, pixel);
  }

  std::array<std::array<std::array<int16_t, 4>, 256>, 3> light_{};
  std::array<uint8_t, kOne + 1> levels_{};
  uint32_t channels_;
};

}  // namespace

Status create_matrix_kernel(const ColorJob& job, const Pipeline& pipeline, KernelOwner& kernel) {
  std::unique_ptr<MatrixKernel> matrix;
  STILLCODEC_TRY(create<MatrixKernel>(matrix, job.from.channels));
  if (matrix->prepare(pipeline)) kernel = std::move(matrix);
  return {};
}

}  // namespace stillcodec::color
