// The IDCT in any shape. It keeps 32 bits between its passes, which 12-bit samples may need.
#include "dsp/idct.h"

#include <algorithm>
#include <bit>

#include "base/simd.h"
#include "dsp/idct_weights.h"

namespace stillcodec::dsp {
namespace {

struct alignas(16) Weights {
  // For each of the first four outputs, the pair of weights for each of a half's four vectors.
  std::array<std::array<int16_t, 8>, 4> column;
  // For each input, its weights in the first four outputs.
  std::array<std::array<int32_t, 4>, 8> row;
};

constexpr Weights weights_for(uint32_t size) {
  constexpr std::array<uint32_t, 8> kRowOrder{0, 4, 2, 6, 1, 3, 5, 7};
  Weights weights{};
  for (uint32_t i = 0; i < std::min(size, 4U); ++i) {
    for (uint32_t k = 0; k < 8; ++k) {
      weights.column[i][k] = idct_weight(i, kRowOrder[k], size);
      weights.row[k][i] = idct_weight(i, k, size);
    }
  }
  return weights;
}

constexpr std::array kWeights{weights_for(2), weights_for(4), weights_for(8)};

// After the first pass. The columns are in the order of a Block: 0, 2, 1, 3, 4, 6, 5, 7.
using WorkRows = std::array<std::array<int32_t, 8>, 8>;

class Transform {
 public:
  Transform(const Block& steps, IdctShape shape)
      : steps_(steps),
        weights_(kWeights[std::countr_zero(shape.size) - 1]),
        size_(shape.size),
        first_shift_(idct_first_shift(shape.precision)),
        second_shift_(idct_second_shift(shape.precision)) {}

  void columns(const Block& block, size_t half, WorkRows& work) const {
    const auto dequantized = [&](size_t vector) {
      const size_t index = 32 * half + 8 * vector;
      return wasm_i16x8_mul(wasm_v128_load(&block.at[index]), wasm_v128_load(&steps_.at[index]));
    };
    const v128_t x04 = dequantized(0);
    const v128_t x26 = dequantized(1);
    const v128_t x13 = dequantized(2);
    const v128_t x57 = dequantized(3);
    const v128_t rounding = wasm_i32x4_splat(1 << (first_shift_ - 1));
    for (size_t i = 0; i < size_ / 2; ++i) {
      const auto dot = [&](v128_t pairs, size_t vector) {
        return wasm_i32x4_dot_i16x8(pairs, wasm_v128_load32_splat(&weights_.column[i][2 * vector]));
      };
      const v128_t even = wasm_i32x4_add(wasm_i32x4_add(dot(x04, 0), dot(x26, 1)), rounding);
      const v128_t odd = wasm_i32x4_add(dot(x13, 2), dot(x57, 3));
      wasm_v128_store(&work[i][4 * half], wasm_i32x4_shr(wasm_i32x4_add(even, odd), first_shift_));
      wasm_v128_store(&work[size_ - 1 - i][4 * half],
                      wasm_i32x4_shr(wasm_i32x4_sub(even, odd), first_shift_));
    }
  }

  // Signed samples. Lanes beyond the size hold anything.
  [[nodiscard]] v128_t row(const std::array<int32_t, 8>& in) const {
    const auto pair = [&](size_t place, size_t k) {
      return wasm_i32x4_add(
          wasm_i32x4_mul(wasm_v128_load32_splat(&in[place]), wasm_v128_load(&weights_.row[k])),
          wasm_i32x4_mul(wasm_v128_load32_splat(&in[place + 1]),
                         wasm_v128_load(&weights_.row[k + 2])));
    };
    const v128_t even = wasm_i32x4_add(wasm_i32x4_add(pair(0, 0), pair(4, 4)),
                                       wasm_i32x4_splat(1 << (second_shift_ - 1)));
    const v128_t odd = wasm_i32x4_add(pair(2, 1), pair(6, 5));
    const v128_t mirrored = wasm_i32x4_shr(wasm_i32x4_sub(even, odd), second_shift_);
    return wasm_i16x8_narrow_i32x4(wasm_i32x4_shr(wasm_i32x4_add(even, odd), second_shift_),
                                   wasm_i32x4_shuffle(mirrored, mirrored, 3, 2, 1, 0));
  }

 private:
  const Block& steps_;
  const Weights& weights_;
  uint32_t size_;
  uint32_t first_shift_;
  uint32_t second_shift_;
};

// Of a block that becomes one sample, before the level shift.
int32_t mean_of(const Block& block, const Block& steps) {
  return (static_cast<int16_t>(block.at[0] * steps.at[0]) + 4) >> 3;
}

}  // namespace

[[gnu::noinline]] void idct(std::span<const Block> blocks, const Block& steps, IdctShape shape,
                            int16_t* out, size_t stride) {
  const auto level = static_cast<int16_t>(shape.differential ? 0 : 1 << (shape.precision - 1));
  const auto lowest = static_cast<int16_t>(shape.differential ? INT16_MIN : 0);
  const auto highest = static_cast<int16_t>(shape.differential ? INT16_MAX : 2 * level - 1);
  if (shape.size == 1) {
    for (const Block& block : blocks) {
      *out++ =
          static_cast<int16_t>(std::clamp<int32_t>(mean_of(block, steps) + level, lowest, highest));
    }
    return;
  }
  const Transform transform(steps, shape);
  const bool is_deep = shape.precision == 12 && shape.size == 8 && !shape.differential;
  while (!blocks.empty()) {
    if (const size_t done = is_deep ? idct_8x8_deep(blocks, steps, out, stride) : 0; done != 0) {
      blocks = blocks.subspan(done);
      out += 8 * done;
      continue;
    }
    const Block& block = blocks.front();
    blocks = blocks.subspan(1);
    WorkRows work;
    transform.columns(block, 0, work);
    transform.columns(block, 1, work);
    for (size_t y = 0; y < shape.size; ++y) {
      const v128_t samples = wasm_i16x8_add(transform.row(work[y]), wasm_i16x8_splat(level));
      wasm_v128_store(out + y * stride,
                      wasm_i16x8_min(wasm_i16x8_max(samples, wasm_i16x8_splat(lowest)),
                                     wasm_i16x8_splat(highest)));
    }
    out += shape.size;
  }
}

[[gnu::noinline]] void idct(std::span<const Block> blocks, const Block& steps, IdctShape shape,
                            uint8_t* out, size_t stride) {
  if (shape.size != 1) {
    const auto kernel = shape.size == 8 ? idct_8x8 : shape.size == 4 ? idct_4x4 : idct_2x2;
    kernel(blocks, steps, out, stride);
    return;
  }
  for (const Block& block : blocks) {
    *out++ = static_cast<uint8_t>(std::clamp(mean_of(block, steps) + 128, 0, 255));
  }
}

}  // namespace stillcodec::dsp
