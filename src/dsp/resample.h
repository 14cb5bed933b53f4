// Resizing by any ratio, one axis after the other: means to reduce, lines to enlarge. It serves
// previews and the sizes that no standard gives a filter for. A lone tap copies a sample exactly.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

namespace stillcodec::dsp {

// The inputs of one output along an axis.
struct Taps {
  uint32_t first = 0;
  uint32_t count = 1;
  float first_weight = 1;
  float later_weight = 0;

  // The mean of the inputs from `begin` up to `end`, as far as there are any among `size`.
  static Taps mean(uint64_t begin, uint64_t end, uint32_t size) {
    const auto first = static_cast<uint32_t>(std::min<uint64_t>(begin, size - 1));
    const auto count = static_cast<uint32_t>(std::clamp<uint64_t>(end, first + 1, size) - first);
    const float weight = 1 / static_cast<float>(count);
    return {first, count, weight, weight};
  }

  // The value at `position`, where input i is at i.
  static Taps between(double position, uint32_t size) {
    position = std::clamp(position, 0.0, size - 1.0);
    const auto first = static_cast<uint32_t>(position);
    const auto fraction = static_cast<float>(position - first);
    return {first, first + 1 < size ? 2U : 1U, 1 - fraction, fraction};
  }

  [[nodiscard]] float weight(uint32_t tap) const { return tap == 0 ? first_weight : later_weight; }
  bool operator==(const Taps&) const = default;
};

// These take samples of `bit_depth` bits, in a byte each up to 8 and a uint16_t above.

void add_weighted_row(const uint8_t* row, uint32_t bit_depth, float weight, std::span<float> sums);

// `sums` holds `channels` interleaved values for each input.
void resample_row(const float* sums, uint32_t channels, std::span<const Taps> columns,
                  uint32_t bit_depth, uint8_t* out);

}  // namespace stillcodec::dsp
