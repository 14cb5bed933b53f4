// Which bits of one component's coefficients the scans so far have coded (T.81 G.1.1.1).
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "jpeg/syntax/scan_header.h"

namespace stillcodec::jpeg {

class Progression {
 public:
  static constexpr int8_t kUncoded = -1;

  Progression() { low_bit_.fill(kUncoded); }

  // Whether the scan takes each of its coefficients on from where it was.
  [[nodiscard]] bool continued_by(const ScanHeader& scan) const {
    const int8_t expected = scan.high_bit == 0 ? kUncoded : static_cast<int8_t>(scan.high_bit);
    return std::all_of(low_bit_.begin() + scan.spectral_start,
                       low_bit_.begin() + scan.spectral_end + 1,
                       [&](int8_t bit) { return bit == expected; });
  }

  [[nodiscard]] bool has_dc() const { return low_bit_[0] != kUncoded; }

  void record(const ScanHeader& scan) {
    std::fill(low_bit_.begin() + scan.spectral_start, low_bit_.begin() + scan.spectral_end + 1,
              static_cast<int8_t>(scan.low_bit));
  }
  void record_all() { low_bit_.fill(0); }

  // The lowest bit that is known of coefficient k, in zig-zag order.
  [[nodiscard]] int8_t low_bit(size_t k) const { return low_bit_[k]; }
  [[nodiscard]] bool complete() const { return low_bit_ == std::array<int8_t, 64>{}; }

 private:
  std::array<int8_t, 64> low_bit_{};
};

}  // namespace stillcodec::jpeg
