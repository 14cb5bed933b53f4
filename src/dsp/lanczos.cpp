#include "dsp/lanczos.h"

#include <algorithm>
#include <cmath>

namespace stillcodec::dsp {
namespace {

constexpr double kLobes = 3;

// sinc(x) sinc(x / 3) for x from -3 to 3. With t = pi x / 3, the rule for sin 3t makes that
// (sin t / t)^2 (1 - 4/3 sin^2 t), and a short series for sin t / t spares the download a sine.
double lanczos(double x) {
  constexpr double kPi = 3.14159265358979;
  const double square = x * x * (kPi * kPi / 9);
  double sinc = 1;
  for (int n = 14; n > 0; n -= 2) sinc = 1 - sinc * square * (1.0 / (n * (n + 1)));
  return sinc * sinc * (1 - 4.0 / 3 * sinc * sinc * square);
}

// The window of one output, where input i is at i.
struct Window {
  Window(const LanczosAxis& axis, uint32_t output)
      : width(std::max(axis.step, 1.0)),
        centre(axis.origin + (output + 0.5) * axis.step - 0.5),
        first(std::floor(centre - kLobes * width) + 1),
        last(std::ceil(centre + kLobes * width) - 1) {}

  double width;  // Of a lobe.
  double centre;
  double first;  // These two may lie beyond the ends.
  double last;
};

uint32_t clamp_index(double position, uint32_t count) {
  return static_cast<uint32_t>(std::clamp(position, 0.0, count - 1.0));
}

}  // namespace

Interval LanczosAxis::inputs_of(uint32_t output) const {
  const Window window(*this, output);
  return {clamp_index(window.first, inputs), clamp_index(window.last, inputs) + 1};
}

Interval LanczosAxis::outputs_of(Interval some_inputs) const {
  const double reach = kLobes * std::max(step, 1.0);
  return {clamp_index((some_inputs.begin - reach - origin) / step, outputs),
          clamp_index((some_inputs.end + reach - origin) / step, outputs) + 1};
}

uint32_t LanczosAxis::most_taps() const {
  return clamp_index(2 * kLobes * std::max(step, 1.0) + 1, inputs) + 1;
}

void LanczosAxis::weigh(uint32_t output, std::span<int16_t> weights) const {
  const Window window(*this, output);
  const auto count = static_cast<uint64_t>(window.last - window.first + 1);
  const double per_input = 1 / window.width;
  const auto position = [&](uint64_t tap) { return window.first + static_cast<double>(tap); };
  const auto weight = [&](uint64_t tap) {
    return lanczos((position(tap) - window.centre) * per_input);
  };
  double total = 0;
  for (uint64_t tap = 0; tap < count; ++tap) total += weight(tap);

  // It is the running sum that is rounded, so the errors do not add up.
  std::fill(weights.begin(), weights.end(), 0);
  const uint32_t begin = clamp_index(window.first, inputs);
  const double factor = (1 << kWeightBits) / total;
  double sum = 0;
  int32_t given = 0;
  for (uint64_t tap = 0; tap < count; ++tap) {
    sum += weight(tap);
    const auto due = static_cast<int32_t>(std::rint(sum * factor));
    int16_t& slot = weights[clamp_index(position(tap), inputs) - begin];
    slot = static_cast<int16_t>(slot + due - given);
    given = due;
  }
}

}  // namespace stillcodec::dsp
