// How many data units an MCU may have.
#pragma once

#include <cstdint>

namespace stillcodec::jpeg {

inline constexpr uint32_t kMaxUnitsPerMcu = 10;       // T.81 B.2.3
inline constexpr uint32_t kMaxUnitsPerLargeMcu = 20;  // T.84 B.2.1

}  // namespace stillcodec::jpeg
