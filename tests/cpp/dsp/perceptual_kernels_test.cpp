// The kernels of the perceptual tune, against their formulas in double precision.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "dsp/perceptual/dead_zone_dct.h"
#include "dsp/perceptual/luma_correction.h"
#include "dsp/perceptual/sharp_chroma.h"

namespace stillcodec::dsp {
namespace {

using Samples = std::array<uint16_t, 64>;
using Levels = std::array<int16_t, 64>;
constexpr uint16_t kWhite = 4080;

Samples noise(std::mt19937& random, uint32_t least = 0, uint32_t most = kWhite) {
  Samples samples{};
  for (uint16_t& sample : samples) sample = least + random() % (most - least + 1);
  return samples;
}

DeadZoneQuantizer quantizer_of(uint16_t step, const DeadZone& zone) {
  Samples steps{};
  steps.fill(step);
  return DeadZoneQuantizer::of(steps, 1, zone, 8, 4);
}

TEST(DeadZoneDct, DropsOnlyTheLevelsWithinTheZone) {
  std::mt19937 random(1);
  const Samples samples = noise(random);
  Levels plain{};
  Levels zoned{};
  const auto quantizer = quantizer_of(60, {1.5, 1.5, 0, 0});
  forward_dct_scalar(samples.data(), 8, 1, quantizer.forward, plain.data());
  dead_zone_dct(samples.data(), 8, 1, quantizer, zoned.data());
  EXPECT_NE(plain, zoned);
  for (size_t i = 0; i < 64; ++i)
    EXPECT_EQ(zoned[i], i != 0 && std::abs(plain[i]) < 2 ? 0 : plain[i]);
}

TEST(DeadZoneDct, IsUndoneByReconstruction) {
  std::mt19937 random(2);
  const auto quantizer = quantizer_of(1, {});
  for (const Samples& samples : {noise(random), noise(random, 777, 777)}) {
    Levels levels{};
    Samples decoded{};
    dead_zone_dct(samples.data(), 8, 1, quantizer, levels.data());
    reconstruct_blocks(levels.data(), 1, quantizer, decoded.data(), 8);
    for (size_t i = 0; i < 64; ++i) EXPECT_NEAR(decoded[i], samples[i], 16);
  }
}

TEST(ClampAwareDct, BringsBlackOnWhiteNearerThanThePlainOne) {
  std::mt19937 random(3);
  const auto quantizer = quantizer_of(40, {});
  Samples samples = noise(random, 0, 1);
  for (uint16_t& sample : samples) sample *= kWhite;
  const auto error_of = [&](auto transform) {
    Levels levels{};
    Samples decoded{};
    transform(samples.data(), 8, 1, quantizer, levels.data());
    reconstruct_blocks(levels.data(), 1, quantizer, decoded.data(), 8);
    int sum = 0;
    for (size_t i = 0; i < 64; ++i) sum += std::abs(decoded[i] - samples[i]);
    return sum;
  };
  EXPECT_LT(2 * error_of(clamp_aware_dct), error_of(dead_zone_dct));
}

TEST(SharpChroma, FiltersAlikeAcrossAndDown) {
  std::mt19937 random(4);
  const Samples row = noise(random);
  Samples across{};
  Samples down{};
  sharp_halve_across(&row[2], 16, kWhite, across.data());
  sharp_halve_down({row.data(), &row[1], &row[2], &row[3], &row[4], &row[5]}, 32, kWhite,
                   down.data());
  for (size_t x = 0; x < 16; ++x) {
    const auto pair = [&](size_t i) { return row[2 * x + i] + row[2 * x + 5 - i]; };
    const double exact =
        std::clamp((164 * pair(2) - 14 * pair(1) - 22 * pair(0)) / 256.0, 0.0, 4080.0);
    EXPECT_NEAR(across[x], exact, 0.5);
    EXPECT_NEAR(down[2 * x], exact, 1.5);
  }
}

TEST(SharpChroma, InterpolatesWithThreePartsAndOne) {
  std::mt19937 random(5);
  const Samples row = noise(random);
  Samples out{};
  interpolate_across(&row[1], 16, out.data());
  for (size_t x = 0; x < 32; ++x) {
    EXPECT_NEAR(out[x], (3 * row[1 + x / 2] + row[x / 2 + x % 2 * 2]) / 4.0, 0.75);
  }
}

TEST(LumaCorrection, TakesOneNewtonStep) {
  std::mt19937 random(6);
  Samples luma = noise(random, 1000, 3000);
  Samples blue = noise(random, 1600, 2500);
  Samples red = noise(random, 1600, 2500);
  const Samples other_blue = noise(random);
  const Samples other_red = noise(random);
  Samples out{};
  correct_luma({luma.data(), blue.data(), red.data()}, other_blue.data(), other_red.data(), 64,
               kWhite, out.data());
  for (size_t x = 0; x < 64; ++x) {
    const auto rgb = [&](double cb, double cr) {
      return std::array{luma[x] + 1.402 * cr, luma[x] - 0.344136 * cb - 0.714136 * cr,
                        luma[x] + 1.772 * cb};
    };
    const auto source = rgb(blue[x] - 2048, red[x] - 2048);
    const auto decoded = rgb(other_blue[x] - 2048, other_red[x] - 2048);
    const std::array weights{0.27, 0.65, 0.08};
    double error = 0;
    double slope = 0;
    for (size_t i = 0; i < 3; ++i) {
      const double t = source[i] + 160;
      const double v = std::clamp(decoded[i], 0.0, 4080.0) + 160;
      error += weights[i] * (t * t - v * v);
      slope += weights[i] * (t + v);
    }
    EXPECT_NEAR(out[x], std::clamp(luma[x] + error / slope, 0.0, 4080.0), 2);
  }
}

}  // namespace
}  // namespace stillcodec::dsp
