// Which input samples make each output sample along one axis, and with what weights: a Lanczos
// window of three lobes, widened by the ratio of reduction.
#pragma once

#include <cstdint>
#include <span>

namespace stillcodec::dsp {

// The weights of an output add up to 1 << kWeightBits exactly, so a flat area keeps its level.
inline constexpr int kWeightBits = 14;

// From `begin` up to `end`.
struct Interval {
  uint32_t begin = 0;
  uint32_t end = 0;

  [[nodiscard]] uint32_t size() const { return end - begin; }
};

// Input i covers the positions from i to i + 1, and output j those from origin + j * step on.
// Beyond the ends, the outermost input counts again.
struct LanczosAxis {
  uint32_t inputs = 1;
  uint32_t outputs = 1;
  double origin = 0;
  double step = 1;

  // Neither end of the interval goes back as the outputs advance.
  [[nodiscard]] Interval inputs_of(uint32_t output) const;
  [[nodiscard]] Interval inputs_of(Interval some_outputs) const {
    return {inputs_of(some_outputs.begin).begin, inputs_of(some_outputs.end - 1).end};
  }
  // Covers at least the outputs that depend on these inputs.
  [[nodiscard]] Interval outputs_of(Interval some_inputs) const;
  [[nodiscard]] uint32_t most_taps() const;

  // Sets one weight for each of inputs_of(output), and the rest to zero.
  void weigh(uint32_t output, std::span<int16_t> weights) const;

  bool operator==(const LanczosAxis&) const = default;
};

}  // namespace stillcodec::dsp
