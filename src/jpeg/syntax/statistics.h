// Where the arithmetic coder's decisions find their statistics (T.81 F.1.4.4, G.1.3.3.1, H.1.2.3).
#pragma once

#include <cstdint>

#include "jpeg/syntax/tables.h"

namespace stillcodec::jpeg {

// Mn is this far after Xn in every model.
inline constexpr uint32_t kMagnitudeBitsOffset = 14;

// Table F.4. S0 is 4 * difference_class(Da), and SS, SP and SN follow it.
inline constexpr uint32_t kDcX1 = 20;
inline constexpr uint32_t kDcScaleChange = 49;  // SQ (T.84 C.6)
inline constexpr uint32_t kDcBins = 50;

// Tables F.5 and G.2. SE is 3 * (K - 1), and S0 and then SP, SN, X1 or SC follow it.
inline constexpr uint32_t kAcLowX2 = 189;  // K <= Kx
inline constexpr uint32_t kAcHighX2 = 217;
inline constexpr uint32_t kAcBins = 245;

// Table H.3. S0 is 20 * difference_class(Da) + 4 * difference_class(Db).
inline constexpr uint32_t kLosslessSmallX1 = 100;
inline constexpr uint32_t kLosslessLargeX1 = 129;  // Db is of a large class.
inline constexpr uint32_t kLosslessBins = 158;

inline constexpr uint32_t kFirstLargeClass = 3;

// 0 to 4: zero, small positive, small negative, large positive, large negative (F.1.4.4.1.2).
constexpr uint32_t difference_class(int32_t difference, const Conditioning& bounds) {
  const int32_t magnitude = difference < 0 ? -difference : difference;
  if (magnitude <= (1 << bounds.dc_lower) >> 1) return 0;
  return (magnitude <= 1 << bounds.dc_upper ? 1 : kFirstLargeClass) + (difference < 0 ? 1 : 0);
}

}  // namespace stillcodec::jpeg
