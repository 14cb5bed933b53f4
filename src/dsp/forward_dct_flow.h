// The scaled 8-point DCT of Arai, Agui and Nakajima: 29 additions and 5 multiplications.
#pragma once

#include <array>
#include <cstddef>

namespace stillcodec::dsp {

inline constexpr float kCos4 = 0.707106781F;  // Cosines of sixteenths of pi.
inline constexpr float kCos6 = 0.382683433F;
inline constexpr float kCos2MinusCos6 = 0.541196100F;
inline constexpr float kCos2PlusCos6 = 1.306562965F;

// Output k is too large by sqrt(8) times this: sqrt(2) cos(k pi / 16), or 1 for k = 0.
inline constexpr std::array<double, 8> kForwardDctGains{
    1, 1.387039845322148, 1.306562964876377, 1.175875602419359,
    1, 0.785694958387102, 0.541196100146197, 0.275899379282943};

// In place, on floats or on vectors of them.
template <typename T>
[[gnu::always_inline]] inline void forward_dct_8(std::array<T, 8>& x) {
  const std::array<T, 4> sum{x[0] + x[7], x[1] + x[6], x[2] + x[5], x[3] + x[4]};
  const std::array<T, 4> difference{x[0] - x[7], x[1] - x[6], x[2] - x[5], x[3] - x[4]};

  const T outer = sum[0] + sum[3];
  const T inner = sum[1] + sum[2];
  const T slope = sum[0] - sum[3];
  const T turned = (sum[1] - sum[2] + slope) * kCos4;
  x[0] = outer + inner;
  x[4] = outer - inner;
  x[2] = slope + turned;
  x[6] = slope - turned;

  const T near = difference[3] + difference[2];
  const T far = difference[1] + difference[0];
  const T middle = (difference[2] + difference[1]) * kCos4;
  const T shared = (near - far) * kCos6;
  const T near_scaled = near * kCos2MinusCos6;
  const T far_scaled = far * kCos2PlusCos6;
  const T near_turned = near_scaled + shared;
  const T far_turned = far_scaled + shared;
  const T upper = difference[0] + middle;
  const T lower = difference[0] - middle;
  x[1] = upper + far_turned;
  x[7] = upper - far_turned;
  x[5] = lower + near_turned;
  x[3] = lower - near_turned;
}

// The same graph run backwards. It inverts the DCT if input k is first divided by that gain.
template <typename T>
[[gnu::always_inline]] inline void backward_dct_8(std::array<T, 8>& x) {
  const T outer = x[0] + x[4];
  const T inner = x[0] - x[4];
  const T turned = (x[2] - x[6]) * kCos4;
  const T slope = x[2] + x[6] + turned;
  const std::array<T, 4> sum{outer + slope, inner + turned, inner - turned, outer - slope};

  const T upper = x[1] + x[7];
  const T lower = x[5] + x[3];
  const T far_turned = x[1] - x[7];
  const T near_turned = x[5] - x[3];
  const T middle = (upper - lower) * kCos4;
  const T shared = (near_turned + far_turned) * kCos6;
  const T near = near_turned * kCos2MinusCos6 + shared;
  const T far = far_turned * kCos2PlusCos6 - shared;
  const std::array<T, 4> difference{upper + lower + far, far + middle, near + middle, near};

#pragma GCC unroll 4
  for (size_t i = 0; i < 4; ++i) {
    x[i] = sum[i] + difference[i];
    x[7 - i] = sum[i] - difference[i];
  }
}

}  // namespace stillcodec::dsp
