// The decoder's SIMD kernels against their scalar references, and the IDCT against its definition.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <numeric>
#include <random>
#include <vector>

#include "dsp/color.h"
#include "dsp/idct.h"
#include "dsp/upsample.h"
#include "dsp/upsample_reference.h"

namespace stillcodec::dsp {
namespace {

class InverseKernels : public ::testing::Test {
 protected:
  int between(int low, int high) { return std::uniform_int_distribution(low, high)(random_); }

  // Fills the leading rows and columns only, to reach the sparse paths.
  Block random_block(int low, int high, int rows = 8, int columns = 8) {
    std::array<int, 64> raster{};
    for (int i = 0; i < 64; ++i) {
      raster[i] = i / 8 < rows && i % 8 < columns ? between(low, high) : 0;
    }
    return to_block(raster);
  }

  template <typename Sample>
  std::vector<Sample> random_row(size_t count, int highest) {
    std::vector<Sample> row(count + kRowPadding);
    for (Sample& sample : row) {
      sample = between(0, 3) == 0 ? highest * between(0, 1) : between(0, highest);
    }
    return row;
  }

  template <typename Sample>
  void check_upsampling(int highest) {
    for (size_t count = 1; count < 40; ++count) {
      const auto near = random_row<Sample>(count, highest);
      const auto far = random_row<Sample>(count, highest);
      const auto check = [&](size_t written, auto kernel, auto twin, auto... arguments) {
        std::vector<Sample> actual(written + kRowPadding);
        std::vector<Sample> expected(written);
        kernel(arguments..., count, actual.data());
        twin(arguments..., count, expected.data());
        actual.resize(written);
        EXPECT_EQ(actual, expected);
      };
      check(2 * count, upsample_horizontal<Sample>, reference::upsample_horizontal<Sample>,
            &near[1]);
      check(2 * count, upsample_both<Sample>, reference::upsample_both<Sample>, &near[1], &far[1]);
      check(count, upsample_vertical<Sample>, reference::upsample_vertical<Sample>, &near[1],
            &far[1], count % 2 == 0);
    }
  }

 private:
  std::mt19937 random_{81};
};

// T.81 A.3.3
double exact_sample(const Block& block, uint32_t x, uint32_t y) {
  const auto basis = [](uint32_t position, uint32_t frequency) {
    return std::cos((2 * position + 1) * frequency * std::numbers::pi / 16) *
           (frequency == 0 ? std::sqrt(0.125) : 0.5);
  };
  double sum = 0;
  for (uint32_t i = 0; i < 64; ++i) {
    sum += block.at[kBlockIndex[i]] * basis(x, i % 8) * basis(y, i / 8);
  }
  return sum;
}

TEST_F(InverseKernels, Idct8x8EqualsItsReferenceOnAnyCoefficients) {
  for (size_t count = 1; count < 140; ++count) {
    const Block steps = random_block(1, count % 2 == 0 ? 255 : 8);
    std::vector<Block> blocks(count);
    std::vector<uint8_t> expected(64 * count);
    for (size_t i = 0; i < count; ++i) {
      const int range = between(0, 2) == 0 ? INT16_MAX : 20;
      blocks[i] = random_block(-range, range, 1 << between(0, 3), between(1, 8));
      reference::idct_8x8(blocks[i], steps, &expected[8 * i], 8 * count);
    }
    std::vector<uint8_t> actual(expected.size());
    idct_8x8(blocks, steps, actual.data(), 8 * count);
    ASSERT_EQ(actual, expected) << count << " blocks";
  }
}

TEST_F(InverseKernels, IdctEqualsItsReferenceInEveryShape) {
  for (int trial = 0; trial < 6000; ++trial) {
    const IdctShape shape{between(0, 1) == 0 ? 8U : 12U, 1U << between(0, 3), between(0, 1) == 0};
    const int range = trial % 3 == 0 ? INT16_MAX : 100;
    const Block block = random_block(-range, range);
    const Block steps = random_block(1, 20);
    std::array<int16_t, 64> actual{};
    std::array<int16_t, 64> expected{};
    idct({&block, 1}, steps, shape, actual.data(), 8);
    reference::idct(block, steps, shape, expected.data(), 8);
    for (uint32_t i = 0; i < 64; ++i) {
      if (i % 8 < shape.size) ASSERT_EQ(actual[i], expected[i]) << "trial " << trial;
    }
  }
}

TEST_F(InverseKernels, DeepIdctEqualsItsReferenceOnBothSidesOf16Bits) {
  size_t refused = 0;
  for (size_t count = 1; count < 60; ++count) {
    std::vector<Block> blocks(count);
    std::vector<int16_t> expected(64 * count);
    for (size_t i = 0; i < count; ++i) {
      const int range = between(1000, 5000);
      blocks[i] = random_block(-range, range);
      blocks[i].at[0] = static_cast<int16_t>(between(-16384, 16383));
      reference::idct(blocks[i], kUnitSteps, {12}, &expected[8 * i], 8 * count);
      std::array<int16_t, 64> alone{};
      refused += 1 - idct_8x8_deep({&blocks[i], 1}, kUnitSteps, alone.data(), 8);
    }
    std::vector<int16_t> actual(expected.size());
    idct(blocks, kUnitSteps, {12}, actual.data(), 8 * count);
    ASSERT_EQ(actual, expected) << count << " blocks";
  }
  // Of 1770.
  EXPECT_GT(refused, 100U);
  EXPECT_LT(refused, 1600U);
}

TEST_F(InverseKernels, EverySizeGivesTheMeansOfTheExactTransform) {
  for (uint32_t trial = 0; trial < 80; ++trial) {
    const IdctShape shape{trial % 8 < 4 ? 8U : 12U, 1U << trial % 4, true};
    Block block = random_block(-200, 200);
    block.at[0] = static_cast<int16_t>(between(-8, 7) << shape.precision);
    std::array<int16_t, 64> actual{};
    idct({&block, 1}, kUnitSteps, shape, actual.data(), 8);
    const uint32_t side = 8 / shape.size;
    std::array<double, 64> means{};
    for (uint32_t i = 0; i < 64; ++i) {
      means[i / 8 / side * 8 + i % 8 / side] += exact_sample(block, i % 8, i / 8) / side / side;
    }
    for (uint32_t i = 0; i < 8 * shape.size; ++i) {
      if (i % 8 < shape.size) ASSERT_NEAR(actual[i], means[i], 1.0) << "trial " << trial;
    }
  }
}

TEST_F(InverseKernels, UpsamplingEqualsItsReference) {
  check_upsampling<uint8_t>(255);
  check_upsampling<uint16_t>(4095);
}

TEST_F(InverseKernels, EightBitColorEqualsItsReferenceForEveryChroma) {
  std::vector<uint8_t> cr(256 + kRowPadding);
  std::iota(cr.begin(), cr.end(), 0);
  for (uint32_t trial = 0; trial < 512; ++trial) {
    const uint32_t channels = 3 + trial / 256;
    const auto y = random_row<uint8_t>(256, 255);
    const std::vector<uint8_t> cb(cr.size(), trial % 256);
    std::vector<uint8_t> pixels(1024 + kRowPadding);
    ycbcr_to_pixels({y.data(), cb.data(), cr.data()}, 256, channels, pixels.data());
    for (size_t i = 0; i < 256; ++i) {
      const uint8_t* pixel = &pixels[i * channels];
      const std::array<uint32_t, 3> actual{pixel[0], pixel[1], pixel[2]};
      ASSERT_EQ(actual, reference::ycbcr_to_rgb(y[i], cb[i], cr[i], 8));
      if (channels == 4) ASSERT_EQ(pixel[3], 255);
    }
  }
}

TEST_F(InverseKernels, ColorOf420EqualsUpsamplingAndThenColor) {
  for (size_t count = 1; count < 80; ++count) {
    const uint32_t channels = 3 + count % 2;
    std::array<std::vector<uint8_t>, 5> in;
    for (auto& row : in) row = random_row<uint8_t>(count, 255);
    std::array<WideChroma, 5> near{};
    std::array<WideChroma, 5> far{};
    widen_chroma(&in[1][1], &in[3][1], count, near.data());
    widen_chroma(&in[2][1], &in[4][1], count, far.data());
    std::vector<uint8_t> pixels(4 * count + kRowPadding);
    ycbcr_420_to_pixels(in[0].data(), near.data(), far.data(), count, channels, pixels.data());

    std::array<std::array<uint8_t, 160>, 2> full{};
    reference::upsample_both(&in[1][1], &in[2][1], count, full[0].data());
    reference::upsample_both(&in[3][1], &in[4][1], count, full[1].data());
    for (size_t i = 0; i < count; ++i) {
      const uint8_t* pixel = &pixels[i * channels];
      const std::array<uint32_t, 3> actual{pixel[0], pixel[1], pixel[2]};
      ASSERT_EQ(actual, reference::ycbcr_to_rgb(in[0][i], full[0][i], full[1][i], 8));
    }
  }
}

TEST_F(InverseKernels, WideColorEqualsItsReferenceAtEveryDepth) {
  for (uint32_t depth = 2; depth <= 16; ++depth) {
    std::array<std::vector<uint16_t>, 3> in;
    for (auto& row : in) row = random_row<uint16_t>(2000, (1 << depth) - 1);
    auto out = in;
    ycbcr_to_rgb({in[0].data(), in[1].data(), in[2].data()}, 2000, depth,
                 {out[0].data(), out[1].data(), out[2].data()});
    for (size_t i = 0; i < 2000; ++i) {
      const std::array<uint32_t, 3> actual{out[0][i], out[1][i], out[2][i]};
      ASSERT_EQ(actual, reference::ycbcr_to_rgb(in[0][i], in[1][i], in[2][i], depth));
    }
  }
}

TEST_F(InverseKernels, InkEqualsItsReferenceForEveryPair) {
  std::vector<uint8_t> ink(256 + kRowPadding);
  std::iota(ink.begin(), ink.end(), 0);
  for (int value = 0; value < 256; ++value) {
    const std::vector<uint8_t> black(ink.size(), value);
    std::vector<uint8_t> light(ink.size());
    ink_to_light(ink.data(), 0xFF, black.data(), 0, 256, light.data());
    for (int i = 0; i < 256; ++i) ASSERT_EQ(light[i], reference::ink_to_light(255 - i, value));
  }
}

}  // namespace
}  // namespace stillcodec::dsp
