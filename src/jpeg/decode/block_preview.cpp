// T.81 K.8 fits a quadratic to the means of 3 x 3 blocks, which still leaves steps between blocks.
// This takes the DCT of their bilinear interpolation instead, which is continuous.
#include "jpeg/decode/block_preview.h"

#include <algorithm>

#include "base/simd.h"

namespace stillcodec::jpeg {
namespace {

// Along one axis, DCT coefficients 0 to 3 of the lines through DC values a, b and c are these
// multiples of a - 2b + c (plus b, for the first) and of a - c, in turn. The others are below
// 0.005.
constexpr std::array kFactors{0.125F, 0.1424F, 0.0697F, 0.0149F};

// The weights of a (or c, with the odd ones negated) and of b, for columns 0, 2, 1, 3 of a Block.
alignas(16) constexpr std::array kOuter{kFactors[0], kFactors[2], kFactors[1], kFactors[3]};
alignas(16) constexpr std::array kOuterMirrored{kFactors[0], kFactors[2], -kFactors[1],
                                                -kFactors[3]};
alignas(16) constexpr std::array kMiddle{1 - 2 * kFactors[0], -2 * kFactors[2], 0.0F, 0.0F};

// Adding 1.5 * 2^23 rounds a value and leaves it in the low 16 bits of the float.
alignas(16) constexpr std::array kRounder{0x1.8p23F, 0x1.8p23F, 0x1.8p23F, 0x1.8p23F};
alignas(16) constexpr std::array<std::array<float, 4>, 4> kVertical = [] {
  std::array<std::array<float, 4>, 4> factors{};
  for (size_t v = 0; v < 4; ++v) factors[v] = {kFactors[v], kFactors[v], kFactors[v], kFactors[v]};
  return factors;
}();

// `means` are three columns, each with the rows above, at and below the block.
[[gnu::always_inline]] inline void interpolate(const std::array<float, 4>* means,
                                               const dsp::Block& limits, dsp::Block& block) {
  const v128_t outer = load_constant(&kOuter);
  const v128_t mirrored = load_constant(&kOuterMirrored);
  const v128_t inner = load_constant(&kMiddle);
  const auto along = [&](size_t y) __attribute__((always_inline)) {
    const auto term = [&](size_t x, v128_t weights) {
      return wasm_f32x4_mul(wasm_v128_load32_splat(&means[x][y]), weights);
    };
    return wasm_f32x4_add(wasm_f32x4_add(term(0, outer), term(2, mirrored)), term(1, inner));
  };
  const v128_t above = along(0);
  const v128_t middle = along(1);
  const v128_t below = along(2);
  const v128_t slope = wasm_f32x4_sub(above, below);
  const v128_t bend = wasm_f32x4_sub(wasm_f32x4_add(above, below), wasm_f32x4_add(middle, middle));

  const v128_t rounder = load_constant(&kRounder);
  const auto row = [&](size_t v, v128_t base) {
    const v128_t scaled = wasm_f32x4_mul(v % 2 == 0 ? bend : slope, load_constant(&kVertical[v]));
    return wasm_i32x4_shl(wasm_f32x4_add(scaled, base), 16);
  };
  const auto store = [&](size_t vector, v128_t first, v128_t second) {
    const v128_t both = wasm_v128_or(wasm_u32x4_shr(first, 16), second);
    const v128_t limit = wasm_v128_load(&limits.at[8 * vector]);
    wasm_v128_store(&block.at[8 * vector],
                    wasm_i16x8_max(wasm_i16x8_min(both, limit), wasm_i16x8_neg(limit)));
  };
  const v128_t zero = splat_constant<0>();
  store(0, row(0, wasm_f32x4_add(middle, rounder)), zero);
  store(1, row(2, rounder), zero);
  store(2, row(1, rounder), row(3, rounder));
#pragma GCC unroll 5
  for (size_t vector = 3; vector < 8; ++vector) wasm_v128_store(&block.at[8 * vector], zero);
}

}  // namespace

BlockPreview::BlockPreview(const BlockPlane& plane, Size blocks, uint32_t row, int32_t low_bit)
    : rows_{plane.blocks.row(row - std::min(row, 1U)), plane.blocks.row(row),
            plane.blocks.row(std::min(row + 1, blocks.height - 1))},
      nonzero_(plane.nonzero.row(row)),
      last_column_(blocks.width - 1),
      dc_step_((*plane.quantization)[0]),
      keeps_dc_(low_bit >= 0) {
  // A coefficient that was coded as zero is smaller than the lowest bit known of it.
  for (size_t i = 0; i < 64; ++i) {
    const int32_t bound = low_bit < 0 ? INT16_MAX : ((1 << low_bit) - 1) * (*plane.quantization)[i];
    limits_.at[dsp::kBlockIndex[i]] = static_cast<int16_t>(std::min(bound, INT16_MAX));
  }
}

void BlockPreview::guess(uint32_t first, std::span<dsp::Block> batch) const {
  // The means of the three rows, from the column before the batch to the one after it.
  std::array<std::array<float, 4>, kMaxBatch + 2> means;
  for (uint32_t i = 0; i < batch.size() + 2; ++i) {
    const uint32_t x = std::min(std::max(first + i, 1U) - 1, last_column_);
    const v128_t dc = wasm_i32x4_make(rows_[0][x].at[0], rows_[1][x].at[0], rows_[2][x].at[0], 0);
    wasm_v128_store(&means[i],
                    wasm_f32x4_convert_i32x4(wasm_i32x4_mul(dc, wasm_i32x4_splat(dc_step_))));
  }
  for (size_t i = 0; i < batch.size(); ++i) {
    if (nonzero_[first + i] != 0) continue;
    interpolate(&means[i], limits_, batch[i]);
    if (keeps_dc_) batch[i].at[0] = static_cast<int16_t>(rows_[1][first + i].at[0] * dc_step_);
  }
}

}  // namespace stillcodec::jpeg
