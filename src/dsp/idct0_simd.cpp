// IDCT 0 and its FDCT on eight rows or columns at once.
#include <cstddef>

#include "base/simd.h"
#include "dsp/idct0.h"
#include "dsp/idct0_flow.h"
#include "dsp/transpose.h"

namespace stillcodec::dsp {
namespace {

using namespace idct0_flow;  // NOLINT(google-build-using-namespace): this file implements it.

// A weight is 65536 whole + fraction, where the fraction fits a signed lane.
constexpr int16_t fraction(int32_t weight) { return static_cast<int16_t>(weight); }
constexpr int32_t whole(int32_t weight) { return (weight - fraction(weight)) / 65536; }

struct Register {
  v128_t lanes;

  Register operator+(Register other) const { return {wasm_i16x8_add(lanes, other.lanes)}; }
  Register operator-(Register other) const { return {wasm_i16x8_sub(lanes, other.lanes)}; }

  template <int32_t kTimes>
  [[nodiscard]] Register plus(Register other) const {
    static_assert(kTimes >= -1 && kTimes <= 1);
    if constexpr (kTimes == 0) return *this;
    return kTimes == 1 ? *this + other : *this - other;
  }

  // The whole parts of the weights leave the low 16 bits of the sum alone, so they come last.
  template <int32_t kX, int32_t kY>
  [[gnu::always_inline]] static Register weigh(Register x, Register y) {
    const auto upper_bits = [](v128_t pairs) {
      constexpr int16_t kEven = fraction(kX);
      constexpr int16_t kOdd = fraction(kY);
      const v128_t weights = wasm_i16x8_make(kEven, kOdd, kEven, kOdd, kEven, kOdd, kEven, kOdd);
      const v128_t sums = wasm_i32x4_dot_i16x8(pairs, weights);
      return wasm_i32x4_shr(wasm_i32x4_add(sums, wasm_i32x4_splat(kRounding)), 16);
    };
    const Register fractions{wasm_i16x8_narrow_i32x4(
        upper_bits(wasm_i16x8_shuffle(x.lanes, y.lanes, 0, 8, 1, 9, 2, 10, 3, 11)),
        upper_bits(wasm_i16x8_shuffle(x.lanes, y.lanes, 4, 12, 5, 13, 6, 14, 7, 15)))};
    return fractions.plus<whole(kX)>(x).template plus<whole(kY)>(y);
  }

  // The annex rounds halves down and q15mulr rounds them up, so the product is negated twice.
  // One input alone makes the rounding saturate: it gives 32767 where wrapping gives -32768.
  static Register times_root2(Register x) {
    constexpr int16_t kSaturating = -23171;
    const Register negated{
        wasm_i16x8_q15mulr_sat(x.lanes, wasm_i16x8_splat(-fraction(kRoot2) / 2))};
    return x - negated + Register{wasm_i16x8_eq(x.lanes, wasm_i16x8_splat(kSaturating))};
  }

  // x + y = (x ^ y) + 2 (x & y) and x - y = (x ^ y) - 2 (~x & y), which need no 17th bit.
  // The sign of y takes 1 from a half only if the sum is even.
  static Pair<Register> halves(Register x, Register y) {
    const v128_t differing = wasm_v128_xor(x.lanes, y.lanes);
    const Register half = Register{wasm_i16x8_shr(differing, 1)} -
                          Register{wasm_v128_andnot(wasm_u16x8_shr(y.lanes, 15), differing)};
    return {half + Register{wasm_v128_and(x.lanes, y.lanes)},
            half - Register{wasm_v128_andnot(y.lanes, x.lanes)}};
  }
};

[[gnu::always_inline]] inline Line<Register> transposed(const Line<Register>& in) {
  Vectors8 rows{{in[0].lanes, in[1].lanes, in[2].lanes, in[3].lanes, in[4].lanes, in[5].lanes,
                 in[6].lanes, in[7].lanes}};
  transpose_8x8(rows);
  return {{{rows[0]}, {rows[1]}, {rows[2]}, {rows[3]}, {rows[4]}, {rows[5]}, {rows[6]}, {rows[7]}}};
}

[[gnu::always_inline]] inline Line<Register> load(const int16_t* input, int shift) {
  const auto row = [&](size_t y) {
    return Register{wasm_i16x8_shl(wasm_v128_load(input + 8 * y), shift)};
  };
  return {row(0), row(1), row(2), row(3), row(4), row(5), row(6), row(7)};
}

[[gnu::always_inline]] inline void store(const Line<Register>& rows, Descaling descaling,
                                         int16_t* output) {
  const v128_t half = wasm_i16x8_splat(static_cast<int16_t>(1 << (descaling.shift - 1)));
  const v128_t least = wasm_i16x8_splat(static_cast<int16_t>(-descaling.limit));
  const v128_t most = wasm_i16x8_splat(static_cast<int16_t>(descaling.limit - 1));
#pragma GCC unroll 8
  for (size_t y = 0; y < 8; ++y) {
    const v128_t row = wasm_i16x8_shr(wasm_i16x8_add_sat(rows[y].lanes, half), descaling.shift);
    wasm_v128_store(output + 8 * y, wasm_i16x8_min(wasm_i16x8_max(row, least), most));
  }
}

}  // namespace

void idct0(const int16_t* input, int16_t* output) {
  const Line<Register> columns = inverse<2>(transposed(load(input, kInverseInputShift)));
  store(inverse<1>(transposed(columns)), kInverseDescaling, output);
}

void fdct0(const int16_t* input, int16_t* output) {
  const Line<Register> columns = forward(transposed(load(input, 0)));
  store(forward(transposed(columns)), kForwardDescaling, output);
}

}  // namespace stillcodec::dsp
