// The 8-bit, full-size IDCT, without a transposition.
//
// The first pass works on four columns at once, with the same weights in every lane. The second
// works on one row at a time: it spreads each pair of inputs over all lanes, and every lane has
// the weights of another output.
#include <algorithm>
#include <cstring>

#include "base/simd.h"
#include "dsp/idct.h"
#include "dsp/idct_weights.h"

namespace stillcodec::dsp {
namespace {

struct alignas(16) Lanes {
  std::array<int16_t, 8> values;

  [[nodiscard]] v128_t dot(v128_t pairs) const {
    return wasm_i32x4_dot_i16x8(pairs, load_constant(this));
  }
};

// The weights of inputs `a` and `b` in output i.
constexpr Lanes column_weights(uint32_t i, uint32_t a, uint32_t b) {
  Lanes lanes{};
  for (uint32_t n = 0; n < 8; ++n) lanes.values[n] = idct_weight(i, n % 2 == 0 ? a : b);
  return lanes;
}

// The weights of inputs `a` and `b` in outputs 0 to 3.
constexpr Lanes row_weights(uint32_t a, uint32_t b) {
  Lanes lanes{};
  for (uint32_t n = 0; n < 8; ++n) lanes.values[n] = idct_weight(n / 2, n % 2 == 0 ? a : b);
  return lanes;
}

constexpr std::array kColumn04{column_weights(0, 0, 4), column_weights(1, 0, 4)};
constexpr std::array kColumn26{column_weights(0, 2, 6), column_weights(1, 2, 6)};
constexpr std::array kColumn13{column_weights(0, 1, 3), column_weights(1, 1, 3),
                               column_weights(2, 1, 3), column_weights(3, 1, 3)};
constexpr std::array kColumn57{column_weights(0, 5, 7), column_weights(1, 5, 7),
                               column_weights(2, 5, 7), column_weights(3, 5, 7)};
constexpr std::array kRow{row_weights(0, 2), row_weights(1, 3), row_weights(4, 6),
                          row_weights(5, 7)};

// The rounding of the first pass, for the left and the right half.
alignas(16) constexpr std::array<int32_t, 8> kBias{
    1024 + (kIdctRowBias << 11), 1024, 1024, 1024, 1024, 1024, 1024, 1024};
constexpr Lanes kAcOnly{{0, -1, -1, -1, -1, -1, -1, -1}};

// The same pointer, but the compiler no longer knows what it points to, and must load it.
template <typename T>
const T* opaque(const T* pointer) {
  asm volatile("" : "+r"(pointer) : : "memory");
  return pointer;
}

// Four columns after the first pass, two rows to a vector: rows i and 7 - i.
struct alignas(16) HalfRows {
  std::array<int32_t, 16> pairs;

  [[nodiscard]] v128_t spread(uint32_t row, uint32_t pair) const {
    const size_t index = (row < 4 ? 4 * row : 4 * (7 - row) + 2) + pair;
    return wasm_v128_load32_splat(&pairs[index]);
  }
};

v128_t vector_of(const Block& block, size_t index) { return wasm_v128_load(&block.at[8 * index]); }

[[gnu::always_inline]] inline void transform_columns(const Block& block, const Block& steps,
                                                     size_t half, HalfRows& rows) {
  const auto dequantized = [&](size_t index) {
    return wasm_i16x8_mul(vector_of(block, 4 * half + index), vector_of(steps, 4 * half + index));
  };
  const v128_t x04 = dequantized(0);
  const v128_t x26 = dequantized(1);
  const v128_t x13 = dequantized(2);
  const v128_t x57 = dequantized(3);
  const v128_t bias = load_constant(&kBias[4 * half]);
  const auto output = [&](size_t i, v128_t even) {
    const v128_t odd = wasm_i32x4_add(kColumn13[i].dot(x13), kColumn57[i].dot(x57));
    wasm_v128_store(&rows.pairs[4 * i],
                    wasm_i16x8_narrow_i32x4(wasm_i32x4_shr(wasm_i32x4_add(even, odd), 11),
                                            wasm_i32x4_shr(wasm_i32x4_sub(even, odd), 11)));
  };
  const auto two_outputs = [&](size_t i) {
    const v128_t outer = wasm_i32x4_add(kColumn04[i].dot(x04), bias);
    const v128_t inner = kColumn26[i].dot(x26);
    output(i, wasm_i32x4_add(outer, inner));
    output(3 - i, wasm_i32x4_sub(outer, inner));
  };
  two_outputs(0);
  two_outputs(1);
}

constexpr size_t kBatch = 64;
using Places = std::array<uint8_t, kBatch>;

// kHalves is 1 if columns 4 to 7 are zero.
template <size_t kHalves>
[[gnu::noinline]] void transform(const Block* blocks, std::span<const uint8_t> places,
                                 const Block& steps, uint8_t* samples, size_t stride) {
  const v128_t weights02 = load_constant(&kRow[0]);
  const v128_t weights13 = load_constant(&kRow[1]);
  const v128_t weights46 = load_constant(&kRow[2]);
  const v128_t weights57 = load_constant(&kRow[3]);
  for (const size_t place : places) {
    std::array<HalfRows, kHalves> stored;
    transform_columns(blocks[place], steps, 0, stored[0]);
    if constexpr (kHalves == 2) transform_columns(blocks[place], steps, 1, stored[1]);
    // A load that spreads leaves the vector units free for the arithmetic, and a shuffle does not.
    const HalfRows* halves = opaque(stored.data());

    const auto row = [&](uint32_t y) __attribute__((always_inline)) {
      v128_t even = wasm_i32x4_dot_i16x8(halves[0].spread(y, 0), weights02);
      v128_t odd = wasm_i32x4_dot_i16x8(halves[0].spread(y, 1), weights13);
      if constexpr (kHalves == 2) {
        even = wasm_i32x4_add(even, wasm_i32x4_dot_i16x8(halves[1].spread(y, 0), weights46));
        odd = wasm_i32x4_add(odd, wasm_i32x4_dot_i16x8(halves[1].spread(y, 1), weights57));
      }
      const v128_t mirrored = wasm_i32x4_shr(wasm_i32x4_sub(even, odd), 18);
      return wasm_i16x8_narrow_i32x4(wasm_i32x4_shr(wasm_i32x4_add(even, odd), 18),
                                     wasm_i32x4_shuffle(mirrored, mirrored, 3, 2, 1, 0));
    };
    uint8_t* out = samples + 8 * place;
#pragma GCC unroll 4
    for (uint32_t y = 0; y < 8; y += 2, out += 2 * stride) {
      const v128_t both = wasm_u8x16_narrow_i16x8(row(y), row(y + 1));
      wasm_v128_store64_lane(out, both, 0);
      wasm_v128_store64_lane(out + stride, both, 1);
    }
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
