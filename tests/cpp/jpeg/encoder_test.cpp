// The encoder under the sanitizers, at the sizes where its rings, padding and vectors end.
#include "encode/encoder.h"

#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <vector>

#include "image/decoder.h"
#include "image/memory_sink.h"
#include "jpeg/encode/frame/block.h"
#include "rewrite/transcoder.h"
#include "support/status_assertions.h"

namespace stillcodec::jpeg::encode {
namespace {

using test::fails;
using test::succeeds;
using File = std::vector<uint8_t>;
using Kind = Process::Kind;

TEST(NonzeroMask, PutsEachCoefficientAtItsZigzagIndex) {
  for (size_t k = 0; k < 64; ++k) {
    for (const int value : {1, -1, 256, -32767}) {
      std::array<int16_t, 64> block{};
      block[dsp::transposed_index(kZigzag[k])] = static_cast<int16_t>(value);
      EXPECT_EQ(nonzero_mask(block.data()), uint64_t{1} << k);
      EXPECT_EQ(nonzero_mask(block.data(), 1), uint64_t{std::abs(value) > 1} << k);
    }
  }
}

File noise(const PixelLayout& layout, std::mt19937& random) {
  File bytes(layout.row_bytes(layout.size.width) * layout.size.height);
  const uint32_t depth = layout.bit_depth;
  for (size_t i = 0; i < bytes.size(); ++i) {
    const uint32_t bits = depth <= 8 ? depth : i % 2 == 0 ? 8 : depth - 8;
    bytes[i] = random() % (1U << bits);
  }
  return bytes;
}

// Each piece of the rows has an allocation of its own, so that ASan sees a read beyond it.
Result<File> encoded(const PixelLayout& layout, const File& pixels,
                     const stillcodec::EncodeOptions& options, uint32_t rows_at_once,
                     const Limits& limits = {}) {
  const auto encoder = std::make_unique<Encoder>(limits);
  STILLCODEC_TRY(encoder->start(layout, options));
  const size_t stride = layout.row_bytes(layout.size.width);
  for (uint32_t y = 0; y < layout.size.height; y += rows_at_once) {
    const uint32_t count = std::min(rows_at_once, layout.size.height - y);
    const uint8_t* first = pixels.data() + y * stride;
    STILLCODEC_TRY(encoder->write_rows(File(first, first + count * stride), count));
  }
  STILLCODEC_TRY(encoder->finish());
  return File(encoder->output().pending().begin(), encoder->output().pending().end());
}

File decoded(Bytes file) {
  MemoryBudget memory;
  MemorySink sink(memory);
  DecodeOptions options;
  options.output = Output::native;
  options.strict = true;
  stillcodec::Decoder decoder(options, sink);
  EXPECT_TRUE(succeeds(decoder.push(file)));
  EXPECT_TRUE(succeeds(decoder.finish()));
  return {sink.pixels().begin(), sink.pixels().end()};
}

struct Case {
  explicit Case(uint32_t seed) : random(seed) {
    const Process process = Process::of(1 + seed % kProcessCount);
    lossless = process.kind == Kind::lossless;
    layout = {{1 + pick(50), 1 + pick(50)}, 1 + pick(5), process.twelve_bit ? 12U : 8U, {}};
    if (lossless) layout.bit_depth = 2 + pick(15);
    if (!lossless) layout.channels = 1 + pick(4);
    pixels = noise(layout, random);

    jpeg.coding.kind = process.kind;
    jpeg.coding.arithmetic = process.arithmetic;
    jpeg.coding.optimize = pick(2) == 0;
    jpeg.coding.restart_rows = pick(3);
    jpeg.coding.predictor = 1 + pick(7);
    jpeg.quantization.quality = 1 + pick(100);
    if (layout.channels == 4) jpeg.color_space = lossless ? ColorSpace::cmyk : ColorSpace::ycck;
    if (process.hierarchical) jpeg.stages = stages;
    if (!lossless && pick(2) == 0) choose_sampling();
    if (!lossless && pick(3) == 0) jpeg.quantization.regions = quality_regions;
    if (jpeg.sampling.empty() && pick(3) == 0) {
      jpeg.tiling = {{16, 32}, pick(2) == 0};
    } else if (!lossless && pick(3) == 0) {
      stages[1].regions = regions;
      if (!process.hierarchical) jpeg.coding.refinement = {Refinement::Type::component, regions};
    }
    if (!lossless && pick(2) == 0) choose_tune();
  }

  uint32_t pick(uint32_t count) { return random() % count; }

  void choose_tune() {
    jpeg.quantization.tune = Tune::perceptual;
    jpeg.coding.scan_search = ScanSearch::sampled;
    jpeg.luma_sampling = {static_cast<uint8_t>(1 + pick(2)), static_cast<uint8_t>(1 + pick(2))};
    jpeg.chooses_sampling = pick(3) == 0;
  }

  void choose_sampling() {
    for (Sampling& each : sampling) {
      each = {static_cast<uint8_t>(1 + pick(4)), static_cast<uint8_t>(1 + pick(4))};
    }
    jpeg.sampling = std::span(sampling).first(layout.channels);
    jpeg.coding.max_units_per_mcu = 10 + 10 * pick(2);
  }

  std::mt19937 random;
  bool lossless;
  PixelLayout layout;
  File pixels;
  std::array<Sampling, 5> sampling;
  std::array<Rect, 1> regions{{{0, 0, 9, 17}}};
  std::array<QualityRegion, 1> quality_regions{{{regions[0], 100}}};
  std::array<HierarchyStage, 3> stages{{{{4, 2}, {}, false, {}}, {{2, 2}, {}, false, {}}, {}}};
  stillcodec::EncodeOptions options;
  EncodeOptions& jpeg = options.jpeg;
};

TEST(JpegEncoder, WritesFilesThatDecodeAndTranscodeWhateverTheOptions) {
  for (uint32_t seed = 0; seed < 10 * kProcessCount; ++seed) {
    SCOPED_TRACE(seed);
    Case given(seed);
    const Result<File> file = encoded(given.layout, given.pixels, given.options, 64);
    ASSERT_TRUE(succeeds(file));
    EXPECT_EQ(encoded(given.layout, given.pixels, given.options, 1 + given.pick(9)).value(),
              file.value());
    const File pixels = decoded(file.value());
    ASSERT_EQ(pixels.size(), given.pixels.size());
    if (given.lossless) {
      EXPECT_EQ(pixels, given.pixels);
    }

    MemoryBudget memory;
    ByteWriter other(memory);
    TranscodeOptions options;
    options.coding.arithmetic = given.pick(2) == 0;
    if (!given.lossless && given.pick(2) == 0) options.coding.kind = Kind::full_progression;
    ASSERT_TRUE(succeeds(transcode_stream(file.value(), options, other).take_status()));
    EXPECT_EQ(decoded(other.pending()), pixels);
  }
}

TEST(JpegEncoder, CodesChromaFirstAtAnySize) {
  for (uint32_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Case given(seed);
    given.options = {};
    given.choose_tune();
    given.layout = {{1 + given.pick(140), 1 + given.pick(70)}, 3, seed % 4 == 0 ? 12U : 8U, {}};
    given.pixels = noise(given.layout, given.random);
    const Result<File> file =
        encoded(given.layout, given.pixels, given.options, 1 + given.pick(20));
    ASSERT_TRUE(succeeds(file));
    EXPECT_EQ(decoded(file.value()).size(), given.pixels.size());
  }
}

TEST(JpegEncoder, GivesTheSameFileOrALimitErrorUnderAnyMemoryLimit) {
  for (uint32_t seed = 0; seed < kProcessCount; ++seed) {
    SCOPED_TRACE(seed);
    const Case given(seed);
    Limits limits;
    limits.max_memory = 1;
    Result<File> file = File();
    while (!(file = encoded(given.layout, given.pixels, given.options, 5, limits)).ok()) {
      ASSERT_TRUE(fails(file, ErrorCode::limit, "maxMemory"));
      limits.max_memory += limits.max_memory / 3 + 16;
    }
    EXPECT_EQ(file.value(), encoded(given.layout, given.pixels, given.options, 5).value());
  }
}

TEST(JpegTranscoder, MakesASoundFileOfWhateverDamagedOneItAccepts) {
  int accepted = 0;
  for (uint32_t seed = 0; seed < 10 * kProcessCount; ++seed) {
    SCOPED_TRACE(seed);
    Case given(seed);
    File file = encoded(given.layout, given.pixels, given.options, 64).value();
    for (int i = 0; i < 2; ++i) file[given.pick(file.size())] = given.pick(256);
    MemoryBudget memory;
    ByteWriter other(memory);
    TranscodeOptions options;
    options.tolerance = Tolerance::damage;
    options.limits.max_samples = 100000;
    if (!transcode_stream(file, options, other).ok()) continue;
    ++accepted;
    options.limits = {};  // What a damaged scan left out is coded now, and counts.
    ByteWriter again(memory);
    ASSERT_TRUE(succeeds(transcode_stream(other.pending(), options, again).take_status()));
    EXPECT_TRUE(std::equal(again.pending().begin(), again.pending().end(), other.pending().begin(),
                           other.pending().end()));
  }
  EXPECT_GT(accepted, 100);
}

}  // namespace
}  // namespace stillcodec::jpeg::encode
