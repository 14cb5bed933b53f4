// The code words of T.4 and T.6.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "fax/options.h"

namespace stillcodec::fax {

// The bit that is sent first is bit 0, as it is in the readers and writers here.
struct Code {
  constexpr Code() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): tables give codes as the standard prints them.
  consteval Code(const char* digits) {
    for (const char digit : std::string_view(digits)) {
      bits = static_cast<uint16_t>(bits | (digit == '1' ? 1 : 0) << length++);
    }
  }

  [[nodiscard]] constexpr bool starts(uint64_t stream) const {
    return (stream & ((1U << length) - 1)) == bits;
  }

  uint16_t bits = 0;
  uint16_t length = 0;
};

inline constexpr Code kEndOfLine = "000000000001";
// EOFB is two EOLs, and RTC is six.
constexpr uint32_t lines_in_end_code(Scheme scheme) { return scheme == Scheme::mmr ? 2 : 6; }

// T.6 Table 1.
inline constexpr Code kPass = "0001";
inline constexpr Code kHorizontal = "001";
inline constexpr int32_t kVerticalReach = 3;
// By a1 - b1 + kVerticalReach.
inline constexpr std::array<Code, 7> kVertical{"0000010", "000010", "010",    "1",
                                               "011",     "000011", "0000011"};
inline constexpr Code kUncompressedFrom2d = "0000001111";
inline constexpr Code kUncompressedFrom1d = "000000001111";

// 64 terminating codes for the runs from 0, then make-up codes for the multiples of 64.
inline constexpr uint32_t kRunCodeCount = 104;
inline constexpr uint32_t kLongestMakeUp = 2560;

constexpr uint32_t run_of(uint32_t index) { return index < 64 ? index : (index - 63) * 64; }
constexpr uint32_t make_up_index(uint32_t run) { return run / 64 + 63; }

// For white and for black.
extern const std::array<std::array<Code, kRunCodeCount>, 2> kRunCodes;

}  // namespace stillcodec::fax
