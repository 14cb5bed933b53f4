// The 8-bit, full-size IDCT.
#include <algorithm>
#include <cstring>

#include "dsp/idct.h"
#include "dsp/idct_passes.h"

namespace stillcodec::dsp {
namespace {

using idct_passes::HalfRows;
using idct_passes::vector_of;

// The rounding of the first pass, for the left and the right half.
alignas(16) constexpr std::array<int32_t, 8> kBias{
    1024 + (kIdctRowBias << 11), 1024, 1024, 1024, 1024, 1024, 1024, 1024};
constexpr idct_passes::Lanes kAcOnly{{0, -1, -1, -1, -1, -1, -1, -1}};

constexpr size_t kBatch = 64;
using Places = std::array<uint8_t, kBatch>;

// kHalves is 1 if columns 4 to 7 are zero.
template <size_t kHalves>
[[gnu::noinline]] void transform(const Block* blocks, std::span<const uint8_t> places,
                                 const Block& steps, uint8_t* samples, size_t stride) {
  std::array<HalfRows, kHalves * kBatch> work;
  HalfRows* halves = work.data();
  for (const size_t place : places) {
#pragma GCC unroll 2
    for (size_t half = 0; half < kHalves; ++half) {
      idct_passes::transform_columns<11>(blocks[place], steps, half,
                                         load_constant(&kBias[4 * half]), *halves++);
    }
  }

  const idct_passes::RowTransform rows;
  halves = work.data();
  for (const size_t place : places) {
    const auto row = [&](uint32_t y) __attribute__((always_inline)) {
      return rows.row<kHalves, 18>(halves, y, [](v128_t sums) { return sums; });
    };
    uint8_t* out = samples + 8 * place;
#pragma GCC unroll 4
    for (uint32_t y = 0; y < 8; y += 2, out += 2 * stride) {
      const v128_t both = wasm_u8x16_narrow_i16x8(row(y), row(y + 1));
      wasm_v128_store64_lane(out, both, 0);
      wasm_v128_store64_lane(out + stride, both, 1);
    }
    halves += kHalves;
  }
}

void fill_flat(const Block& block, const Block& steps, uint8_t* out, size_t stride) {
  const int32_t dc = static_cast<int16_t>(block.at[0] * steps.at[0]);
  const uint64_t row = std::clamp((dc + 1028) >> 3, 0, 255) * uint64_t{0x0101010101010101};
#pragma GCC unroll 8
  for (size_t y = 0; y < 8; ++y) std::memcpy(out + y * stride, &row, 8);
}

}  // namespace

// Which kind a block is cannot be predicted, so the blocks are sorted first and each kind has a
// loop.
[[gnu::noinline]] void idct_8x8(std::span<const Block> blocks, const Block& steps, uint8_t* out,
                                size_t stride) {
  const v128_t ac_only = load_constant(&kAcOnly);
  while (!blocks.empty()) {
    const size_t count = std::min(blocks.size(), kBatch);
    Places full;
    Places half;
    Places flat;
    size_t fulls = 0;
    size_t flats = 0;
    for (size_t place = 0; place < count; ++place) {
      const Block& block = blocks[place];
      const auto any_of = [&](v128_t first, size_t rest) {
        return wasm_v128_any_true(
            wasm_v128_or(wasm_v128_or(first, vector_of(block, rest)),
                         wasm_v128_or(vector_of(block, rest + 1), vector_of(block, rest + 2))));
      };
      const size_t right = any_of(vector_of(block, 4), 5) ? 1 : 0;
      const size_t left = any_of(wasm_v128_and(vector_of(block, 0), ac_only), 1) ? 1 : 0;
      full[fulls] = half[place - fulls - flats] = flat[flats] = static_cast<uint8_t>(place);
      fulls += right;
      flats += (left | right) ^ 1;
    }
    transform<2>(blocks.data(), {full.data(), fulls}, steps, out, stride);
    transform<1>(blocks.data(), {half.data(), count - fulls - flats}, steps, out, stride);
    for (const size_t place : std::span(flat).first(flats)) {
      fill_flat(blocks[place], steps, out + 8 * place, stride);
    }
    blocks = blocks.subspan(count);
    out += 8 * count;
  }
}

}  // namespace stillcodec::dsp
