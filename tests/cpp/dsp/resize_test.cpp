// The Lanczos weights against their formula, and the SIMD kernels against their scalar twins.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <numeric>
#include <random>
#include <vector>

#include "dsp/idct.h"
#include "dsp/lanczos.h"
#include "dsp/resize_kernels.h"

namespace stillcodec::dsp {
namespace {

double sinc(double x) {
  return x == 0 ? 1 : std::sin(std::numbers::pi * x) / (std::numbers::pi * x);
}

TEST(Lanczos, WeightsFollowTheFormulaAndAddUpExactly) {
  for (const double step : {0.5, 1.0, 1.3, 2.52, 37.7}) {
    const LanczosAxis axis{2000, 40, 0.25, step};
    std::vector<int16_t> weights(axis.most_taps());
    for (const uint32_t output : {0U, 20U}) {
      axis.weigh(output, weights);
      EXPECT_EQ(std::accumulate(weights.begin(), weights.end(), 0), 1 << kWeightBits);
    }
    const Interval inputs = axis.inputs_of(20);
    std::vector<double> exact;
    for (uint32_t i = inputs.begin; i < inputs.end; ++i) {
      const double x = (i + 0.5 - 0.25 - 20.5 * step) / std::max(step, 1.0);
      exact.push_back(sinc(x) * sinc(x / 3));
    }
    const double total = std::accumulate(exact.begin(), exact.end(), 0.0);
    for (size_t i = 0; i < exact.size(); ++i) {
      EXPECT_NEAR(weights[i], exact[i] / total * (1 << kWeightBits), 1.1) << step << " " << i;
    }
  }
}

TEST(Lanczos, AChangedInputMarksEveryOutputThatReadsIt) {
  for (const double step : {0.4, 1.0, 3.3}) {
    const LanczosAxis axis{99, static_cast<uint32_t>(99 / step), 0, step};
    for (uint32_t output = 0; output < axis.outputs; ++output) {
      const Interval inputs = axis.inputs_of(output);
      for (const uint32_t input : {inputs.begin, inputs.end - 1}) {
        const Interval marked = axis.outputs_of({input, input + 1});
        EXPECT_TRUE(marked.begin <= output && output < marked.end) << step << " " << output;
      }
    }
  }
}

// Two rows of black and white noise become one of 11 pixels.
std::vector<uint8_t> resize(const ResizeKernels& kernels, PixelFormat format) {
  const LanczosAxis axis{25, 11, 0, 25.0 / 11};
  constexpr uint32_t kTaps = 16;
  std::vector<uint32_t> first;
  std::vector<int16_t> weights(size_t{kTaps} * axis.outputs);
  for (uint32_t x = 0; x < axis.outputs; ++x) {
    first.push_back(axis.inputs_of(x).begin);
    axis.weigh(x, {&weights[size_t{x} * kTaps], kTaps});
  }
  std::mt19937 random(3);
  std::array<std::vector<uint8_t>, 2> middles;
  for (auto& middle : middles) {
    std::vector<uint8_t> row(256);
    for (uint8_t& sample : row) sample = random() % 2 == 0 ? 0 : 255;
    middle.resize(256);
    kernels.across(row.data(), format, {first, weights.data(), kTaps}, middle.data());
  }
  const std::array<const uint8_t*, 2> rows{middles[0].data(), middles[1].data()};
  const std::array<int16_t, 2> shares{20000, -3616};
  std::vector<uint8_t> out(256);
  kernels.down({rows, shares.data()}, format, axis.outputs * format.bytes(), out.data());
  out.resize(axis.outputs * format.bytes());
  return out;
}

TEST(ResizeKernels, SimdEqualsScalar) {
  for (const uint32_t channels : {1, 3, 4}) {
    const PixelFormat format{channels, 8};
    EXPECT_EQ(resize(resize_kernels_for(format), format),
              resize(scalar_resize_kernels(format), format));
  }
}

TEST(ReducedIdct, EqualsTheReference) {
  std::mt19937 random(5);
  std::array<Block, 3> blocks{};
  for (int trial = 0; trial < 200; ++trial) {
    for (Block& block : blocks) {
      for (int16_t& value : block.at)
        value = static_cast<int16_t>(static_cast<int>(random() % 401) - 200);
    }
    const IdctShape shape{8, trial % 2 == 0 ? 2U : 4U};
    std::array<uint8_t, size_t{4} * 32> actual{};
    std::array<int16_t, size_t{4} * 32> expected{};
    idct(blocks, kUnitSteps, shape, actual.data(), 32);
    for (size_t i = 0; i < blocks.size(); ++i) {
      reference::idct(blocks[i], kUnitSteps, shape, &expected[i * shape.size], 32);
    }
    for (size_t i = 0; i < size_t{32} * shape.size; ++i) {
      if (i % 32 < blocks.size() * shape.size)
        ASSERT_EQ(actual[i], expected[i]) << trial << " " << i;
    }
  }
}

}  // namespace
}  // namespace stillcodec::dsp
