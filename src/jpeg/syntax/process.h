// The 29 coding processes, numbered as in T.83 3.1.
#pragma once

#include <cstdint>

namespace stillcodec::jpeg {

inline constexpr uint8_t kProcessCount = 29;

struct Process {
  // Each of the DCT kinds includes those before it.
  enum class Kind : uint8_t {
    baseline,
    sequential,
    spectral_selection,
    full_progression,
    lossless
  };

  Kind kind = Kind::baseline;
  bool arithmetic = false;
  bool twelve_bit = false;  // Has no meaning for lossless.
  bool hierarchical = false;

  // Baseline with anything that it excludes counts as extended sequential.
  [[nodiscard]] constexpr uint8_t number() const {
    const int coder = arithmetic ? 1 : 0;
    if (kind == Kind::baseline && !arithmetic && !twelve_bit && !hierarchical) return 1;
    const int group = kind == Kind::baseline ? 0 : static_cast<int>(kind) - 1;
    const int depth = twelve_bit && kind != Kind::lossless ? 2 : 0;
    return static_cast<uint8_t>(2 + 4 * group + depth + coder + (hierarchical ? 14 : 0));
  }

  // `number` is 1 to 29.
  static constexpr Process of(uint8_t number) {
    if (number == 1) return {};
    const int place = (number - 2) % 14;
    return {static_cast<Kind>(1 + place / 4), place % 2 != 0, place % 4 >= 2, number >= 16};
  }

  // CAP0 (T.84 Table B.4).
  [[nodiscard]] constexpr uint8_t capability() const {
    if (number() == 1) return 0;
    const int mode = kind == Kind::lossless             ? 0x20
                     : kind == Kind::full_progression   ? 0x18
                     : kind == Kind::spectral_selection ? 0x10
                                                        : 0;
    const int depth = twelve_bit && kind != Kind::lossless ? 4 : 0;
    return static_cast<uint8_t>((hierarchical ? 0x40 : 0) | mode | depth | (arithmetic ? 2 : 0) |
                                1);
  }
};

}  // namespace stillcodec::jpeg
