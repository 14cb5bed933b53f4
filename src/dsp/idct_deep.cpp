// The 12-bit, full-size IDCT, for the blocks whose first pass fits 16 bits.
//
// With DC, that of a black block would not. But DC adds exactly twice its value to column 0, whose
// weight is 2^13 in every output, so it can be left out and join the second pass as an offset. What
// remains overflows only at an edge of more than half the range.
#include <algorithm>

#include "dsp/idct.h"
#include "dsp/idct_passes.h"

namespace stillcodec::dsp {
namespace {

using idct_passes::HalfRows;

constexpr uint32_t kFirstShift = idct_first_shift(12);
constexpr uint32_t kSecondShift = idct_second_shift(12);
constexpr size_t kBatch = 16;

using Work = std::array<HalfRows, 2>;

// Returns false if a value may have saturated.
[[gnu::always_inline]] inline bool transform_columns(const Block& block, const Block& ac_steps,
                                                     Work& work) {
  v128_t largest = wasm_i16x8_splat(0);
#pragma GCC unroll 2
  for (size_t half = 0; half < 2; ++half) {
    idct_passes::transform_columns<kFirstShift>(block, ac_steps, half,
                                                splat_words<1 << (kFirstShift - 1)>(), work[half]);
#pragma GCC unroll 4
    for (size_t i = 0; i < 16; i += 4) {
      largest = wasm_u16x8_max(largest, wasm_i16x8_abs(wasm_v128_load(&work[half].pairs[i])));
    }
  }
  return !wasm_v128_any_true(wasm_u16x8_sub_sat(largest, splat_constant<INT16_MAX - 1>()));
}

}  // namespace

[[gnu::noinline]] size_t idct_8x8_deep(std::span<const Block> blocks, const Block& steps,
                                       int16_t* out, size_t stride) {
  Block ac_steps = steps;
  ac_steps.at[0] = 0;
  std::array<Work, kBatch> work;
  const size_t most = std::min(blocks.size(), kBatch);
  size_t count = 0;
  while (count < most && transform_columns(blocks[count], ac_steps, work[count])) ++count;

  const idct_passes::RowTransform rows;
  const v128_t level = splat_constant<2048>();
  const v128_t highest = splat_constant<4095>();
  for (size_t n = 0; n < count; ++n) {
    const int32_t dc = static_cast<int16_t>(blocks[n].at[0] * steps.at[0]);
    const v128_t offset = wasm_i32x4_splat(dc * (2 << 13) + (1 << (kSecondShift - 1)));
    int16_t* row = out + 8 * n;
#pragma GCC unroll 8
    for (uint32_t y = 0; y < 8; ++y, row += stride) {
      const v128_t centered = rows.row<2, kSecondShift>(
          work[n].data(), y, [&](v128_t sums) { return wasm_i32x4_add(sums, offset); });
      wasm_v128_store(
          row, wasm_i16x8_min(wasm_i16x8_max(wasm_i16x8_add(centered, level), wasm_i16x8_splat(0)),
                              highest));
    }
  }
  return count;
}

}  // namespace stillcodec::dsp
