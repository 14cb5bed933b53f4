// The flow graphs of IDCT 0 and its FDCT, over a Register that holds one 16-bit value or eight.
//
// The annex shifts its products left and keeps bits 16 to 31 of their sums. A left shift commutes
// with wrapping, so here it is folded into the weights, which thus have 16 fractional bits.
//
// A Register has a wrapping + and -, and:
//   weigh<A, B>(x, y)  bits 16 to 31 of A x + B y + 0x7FFF
//   times_root2(x)     the same for kRoot2 x, except that adding 0x7FFF saturates
//   halves(x, y)       (x + y - s) / 2 and (x - y - s) / 2 rounded down, where s is 1 if y < 0
#pragma once

#include <array>
#include <cstdint>

namespace stillcodec::dsp::idct0_flow {

inline constexpr int32_t kRounding = 0x7FFF;
inline constexpr int32_t kRoot2 = 4 * 0x5A82;

// At half scale, which is that of the second pass of the inverse transform.
struct Angle {
  int32_t cosine;
  int32_t sine;
};
inline constexpr Angle kEighth{2 * 0x539F, 0x4546};  // Of pi, and times the root of 2.
inline constexpr Angle kSixteenth{0x7D8A, 0x18F9};
inline constexpr Angle kThreeSixteenths{0x6A6E, 0x471D};

inline constexpr int kInverseInputShift = 4;

// How a transform ends: a rounded shift, then a clamp to -limit ... limit - 1.
struct Descaling {
  int shift;
  int16_t limit;
};
inline constexpr Descaling kInverseDescaling{6, 256};
inline constexpr Descaling kForwardDescaling{3, 2048};

template <typename Register>
using Line = std::array<Register, 8>;

template <typename Register>
struct Pair {
  Register first;
  Register second;
};

template <typename Register>
[[gnu::always_inline]] inline Pair<Register> butterfly(Register x, Register y) {
  return {x + y, x - y};
}

template <int32_t kCosine, int32_t kSine, typename Register>
[[gnu::always_inline]] inline Pair<Register> rotate(Register x, Register y) {
  return {Register::template weigh<kSine, -kCosine>(x, y),
          Register::template weigh<kCosine, kSine>(x, y)};
}

// kGain is 2 along rows and 1 along columns, which halves the result.
template <int32_t kGain, typename Register>
[[gnu::always_inline]] inline Line<Register> inverse(const Line<Register>& in) {
  const auto [sum, difference] =
      kGain == 2 ? butterfly(in[0], in[4]) : Register::halves(in[0], in[4]);
  const auto [minor, major] = rotate<kGain * kEighth.cosine, kGain * kEighth.sine>(in[2], in[6]);
  const auto [even0, even3] = butterfly(sum, major);
  const auto [even1, even2] = butterfly(difference, minor);

  const auto outer = rotate<kGain * kSixteenth.cosine, kGain * kSixteenth.sine>(in[1], in[7]);
  const auto inner =
      rotate<kGain * kThreeSixteenths.cosine, kGain * kThreeSixteenths.sine>(in[3], in[5]);
  const auto [sines, unscaled3] = butterfly(outer.first, inner.first);
  const auto [unscaled0, cosines] = butterfly(outer.second, inner.second);
  const auto [odd1, odd2] = butterfly(cosines, sines);
  const Register odd0 = Register::times_root2(unscaled0);
  const Register odd3 = Register::times_root2(unscaled3);

  return {even0 + odd0, even1 + odd1, even2 + odd2, even3 + odd3,
          even3 - odd3, even2 - odd2, even1 - odd1, even0 - odd0};
}

template <typename Register>
[[gnu::always_inline]] inline Line<Register> forward(const Line<Register>& in) {
  const auto [even0, odd0] = butterfly(in[0], in[7]);
  const auto [even1, odd1] = butterfly(in[1], in[6]);
  const auto [even2, odd2] = butterfly(in[2], in[5]);
  const auto [even3, odd3] = butterfly(in[3], in[4]);

  const auto [outer_sum, major] = butterfly(even0, even3);
  const auto [inner_sum, minor] = butterfly(even1, even2);
  const auto [out0, out4] = butterfly(outer_sum, inner_sum);
  const auto [out2, out6] = rotate<-2 * kEighth.cosine, 2 * kEighth.sine>(minor, major);

  const auto [cosines, sines] = butterfly(odd1, odd2);
  const auto first = butterfly(sines, Register::times_root2(odd3));
  const auto second = butterfly(Register::times_root2(odd0), cosines);
  const auto [out1, out7] =
      rotate<-2 * kSixteenth.cosine, 2 * kSixteenth.sine>(first.first, second.first);
  const auto [out3, out5] =
      rotate<-2 * kThreeSixteenths.cosine, 2 * kThreeSixteenths.sine>(first.second, second.second);

  return {out0, out1, out2, out3, out4, out5, out6, out7};
}

}  // namespace stillcodec::dsp::idct0_flow
