#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <random>
#include <vector>

#include "dsp/downsample.h"
#include "dsp/forward_color.h"
#include "dsp/forward_dct.h"

namespace stillcodec::dsp {
namespace {

using Samples = std::array<uint16_t, 64>;
using Coefficients = std::array<int16_t, 64>;

double basis(size_t frequency, size_t place) {
  const double angle = static_cast<double>((2 * place + 1) * frequency) * std::numbers::pi / 16;
  return std::cos(angle) / (frequency == 0 ? std::sqrt(8.0) : 2);
}

// T.81 A.3.3.
double exact_coefficient(const Samples& samples, size_t index, int level_shift) {
  double sum = 0;
  for (size_t i = 0; i < 64; ++i) {
    const int sample = static_cast<int16_t>(samples[i]) - level_shift;
    sum += sample * basis(index / 8, i / 8) * basis(index % 8, i % 8);
  }
  return sum;
}

void expect_nearest_levels(const Samples& samples, const Samples& steps, int level_shift,
                           double ac_scale) {
  const auto quantizer = ForwardQuantizer::of(steps, level_shift, ac_scale);
  Coefficients vector{};
  Coefficients scalar{};
  forward_dct(samples.data(), 8, 1, quantizer, vector.data());
  forward_dct_scalar(samples.data(), 8, 1, quantizer, scalar.data());
  ASSERT_EQ(vector, scalar);
  for (size_t i = 0; i < 64; ++i) {
    const double step = steps[i] * (i == 0 ? 1 : ac_scale);
    ASSERT_NEAR(vector[transposed_index(i)], exact_coefficient(samples, i, level_shift) / step,
                0.51);
  }
}

struct Range {
  int least;
  int most;
  int level_shift;
};
constexpr std::array<Range, 3> kRanges{{{0, 255, 128}, {0, 4095, 2048}, {-4095, 4095, 0}}};

TEST(ForwardDct, RoundsNoiseToTheNearestLevel) {
  std::mt19937 random(1);
  for (int round = 0; round < 90; ++round) {
    const auto [least, most, level_shift] = kRanges[round % 3];
    Samples samples{};
    Samples steps{};
    for (uint16_t& sample : samples) sample = least + random() % (most - least + 1);
    for (uint16_t& step : steps) step = 1 + random() % (1 + round);
    expect_nearest_levels(samples, steps, level_shift, round % 2 == 0 ? 1 : 1.75);
  }
}

TEST(ForwardDct, ReachesTheLargestValueOfEveryCoefficient) {
  Samples steps{};
  steps.fill(1);
  for (const auto [least, most, level_shift] : kRanges) {
    for (size_t index = 0; index < 64; ++index) {
      Samples samples{};
      for (size_t i = 0; i < 64; ++i) {
        samples[i] = basis(index / 8, i / 8) * basis(index % 8, i % 8) > 0 ? most : least;
      }
      expect_nearest_levels(samples, steps, level_shift, 1);
    }
  }
}

struct Rows {
  explicit Rows(size_t width) : width_(width) {
    for (auto& row : rows_) row.resize((width + 15) / 16 * 16);
  }
  YcbcrRows ycbcr() { return {rows_[0].data(), rows_[1].data(), rows_[2].data()}; }
  uint16_t* lower_luma() { return rows_[3].data(); }

  auto trimmed(size_t chroma_width) {
    for (size_t i = 0; i < 4; ++i) rows_[i].resize(i == 1 || i == 2 ? chroma_width : width_);
    return rows_;
  }

 private:
  size_t width_;
  std::array<std::vector<uint16_t>, 4> rows_;
};

// The rows have no slack, so that ASan sees a read past the last pixel.
TEST(ForwardColor, MatchesItsScalarTwinAtEveryWidth) {
  std::mt19937 random(2);
  for (size_t round = 0; round < 100; ++round) {
    const size_t width = 1 + round / 2;
    const size_t channels = 3 + round % 2;
    std::vector<uint8_t> upper(width * channels);
    std::vector<uint8_t> lower(width * channels);
    for (uint8_t& sample : upper) sample = random() % 3 == 0 ? random() % 2 * 255 : random();
    for (uint8_t& sample : lower) sample = random();

    Rows vector(width);
    Rows scalar(width);
    rgb_to_ycbcr(upper.data(), channels, width, vector.ycbcr());
    rgb_to_ycbcr_scalar(upper.data(), channels, width, 8, scalar.ycbcr());
    ASSERT_EQ(Rows(vector).trimmed(width), Rows(scalar).trimmed(width));

    const PixelRowPair pair{upper.data(), lower.data()};
    rgb_to_ycbcr_420(pair, channels, width, vector.ycbcr(), vector.lower_luma());
    rgb_to_ycbcr_420_scalar(pair, channels, width, scalar.ycbcr(), scalar.lower_luma());
    ASSERT_EQ(vector.trimmed((width + 1) / 2), scalar.trimmed((width + 1) / 2));
  }
}

TEST(ForwardColor, FollowsT871AndStaysInRangeAtTheCornersOfTheCube) {
  for (const uint32_t depth : {2, 8, 12, 16}) {
    const double top = (1 << depth) - 1;
    for (int corner = 0; corner < 8; ++corner) {
      const auto at = [&](int bit) { return static_cast<uint16_t>((corner >> bit & 1) * top); };
      const std::array rgb{at(0), at(1), at(2)};
      std::array<uint16_t, 3> got{};
      rgb_to_ycbcr_scalar(rgb.data(), 3, 1, depth, {&got[0], &got[1], &got[2]});
      const double luma = 0.299 * rgb[0] + 0.587 * rgb[1] + 0.114 * rgb[2];
      const double tolerance = 0.5 + top / 32768;
      EXPECT_NEAR(got[0], luma, tolerance);
      EXPECT_NEAR(got[1], (rgb[2] - luma) / 1.772 + (top + 1) / 2, tolerance);
      EXPECT_NEAR(got[2], (rgb[0] - luma) / 1.402 + (top + 1) / 2, tolerance);
      EXPECT_LE(std::max({got[0], got[1], got[2]}), top);
    }
  }
}

TEST(Downsample, HalvesAlikeInAllThreeKernels) {
  std::mt19937 random(3);
  std::array<uint16_t, 96> rows{};
  for (uint16_t& sample : rows) sample = random();
  std::array<std::array<uint16_t, 24>, 3> got{};
  halve_rows(&rows[0], &rows[48], 24, got[0].data());
  halve_rows_scalar(&rows[0], &rows[48], 24, got[1].data());
  average_rows(rows.data(), 48, {1, 2}, {1, 2}, 0, 24, got[2].data());
  EXPECT_EQ(got[0], got[1]);
  EXPECT_EQ(got[0], got[2]);
}

TEST(Downsample, WeighsASampleByTheShareOfItThatIsCovered) {
  const std::array<uint16_t, 3> row{30, 90, 300};
  std::array<uint16_t, 2> got{};
  average_rows(row.data(), 3, {2, 3}, {1, 1}, 0, 2, got.data());
  EXPECT_EQ(got, (std::array<uint16_t, 2>{50, 230}));
}

}  // namespace
}  // namespace stillcodec::dsp
