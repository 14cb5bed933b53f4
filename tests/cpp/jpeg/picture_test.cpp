// Each way of keeping a picture, on the smallest stream that chooses it.
#include <stillcodec/stillcodec.h>

#include "image/null_sink.h"
#include "jpeg/decode/decoder.h"
#include "rewrite/jpeg_probe.h"
#include "support/built_jpeg.h"
#include "support/status_assertions.h"

namespace stillcodec::test {
namespace {

struct Decoding {
  explicit Decoding(uint32_t scale_shift = 0) : decoder(options_for(scale_shift), sink) {}

  static DecodeOptions options_for(uint32_t scale_shift) {
    DecodeOptions options;
    options.output = Output::native;
    options.scale_shift = scale_shift;
    options.strict = true;
    return options;
  }

  Data pixels() const { return {sink.pixels().begin(), sink.pixels().end()}; }

  Data run(Bytes file) {
    EXPECT_TRUE(succeeds(decoder.push(file)));
    EXPECT_TRUE(succeeds(decoder.finish()));
    return sink.plane_count() == 0 ? Data() : pixels();
  }

  MemorySink sink;
  Decoder decoder;
};

Data two_blocks() { return image({frame(0xC0, 8, 16), scan(0, 63, 0, "010 11 0  001 0 0")}); }

TEST(StreamedPicture, DrawsEachRowOfBlocks) {
  EXPECT_EQ(Decoding().run(two_blocks()), join({Data(64, 131), Data(64, 130)}));
}

TEST(StreamedPicture, TakesNoMoreMemoryForMoreRows) {
  const auto peak = [](uint8_t rows) {
    Decoding decoding;
    decoding.run(image(
        {frame(0xC0, 248, 8 * rows), scan(0, 63, 0, std::string(size_t{4} * 31 * rows, '0'))}));
    return decoding.decoder.peak_memory();
  };
  // The coefficients of 27 more rows would take 107 kB.
  EXPECT_LT(peak(31), peak(4) + 8000);
}

TEST(CoefficientPicture, RedrawsWhenALaterScanRefinesIt) {
  const Data last_scans = join({scan(0, 0, 0x10, "1"), scan(1, 63, 0, "0")});
  const Data file = image({frame(0xC2, 8, 8), scan(0, 0, 0x01, "010 11"), last_scans});
  const size_t first_scan_end = file.size() - last_scans.size();
  Decoding decoding;
  ASSERT_TRUE(succeeds(decoding.decoder.push(Bytes(file).first(first_scan_end))));
  ASSERT_TRUE(succeeds(decoding.decoder.render()));
  EXPECT_EQ(decoding.pixels(), Data(64, 134));
  EXPECT_EQ(decoding.run(Bytes(file).subspan(first_scan_end)), Data(64, 135));
}

// The samples are 131 and 133 over 131 and 129.
Data lossless_frame() {
  return join({frame(0xC3, 2, 2), scan(1, 0, 0, "010 11 010 10 000 010 01")});
}

TEST(SamplePicture, ReducesALosslessFrameByMeans) {
  EXPECT_EQ(Decoding(1).run(image({lossless_frame()})), Data{131});
}

TEST(SampleMerger, UndoesThePointTransformUnderAnOpenHeight) {
  const Data file =
      image({frame(0xC3, 2, 0), scan(1, 0, 1, "010 11 001 0"), segment(0xDC, {0, 1})});
  EXPECT_EQ(Decoding().run(file), (Data{134, 132}));
}

TEST(StagedPicture, AddsADifferentialFrameToTheStageBefore) {
  const Data file = image({frame(0xDE, 2, 2), lossless_frame(), frame(0xC7, 2, 2),
                           scan(0, 0, 0, "001 1 000 001 0 010 11")});
  EXPECT_EQ(Decoding().run(file), (Data{132, 133, 130, 132}));
}

TEST(FrameCollector, HandsOverCoefficientsAndDrawsNothing) {
  struct Observer final : jpeg::FrameObserver {
    Status frame_done(const jpeg::CodedFrame& coded) override {
      for (uint32_t y = 0; y < 2; ++y)
        dc.push_back((*coded.coefficients)[0].plane.blocks.row(y)[0].at[0]);
      return {};
    }
    std::vector<int> dc;
  } observer;
  MemorySink sink;
  DecodeContext context({}, sink);
  const auto decoder = std::make_unique<jpeg::Decoder>(context);
  decoder->observe_frames(observer);
  ASSERT_TRUE(succeeds(run_to_end(*decoder, two_blocks(), context.file_memory)));
  EXPECT_EQ(observer.dc, (std::vector{3, 2}));
  EXPECT_EQ(sink.plane_count(), 0U);
}

struct FrameHeightTest : ::testing::Test {
  NullSink sink;
  DecodeContext context{{}, sink};
};

TEST_F(FrameHeightTest, IsClosedByDnl) {
  Size size{8, 0};
  jpeg::FrameHeight height(context, size, jpeg::FrameRole::whole_image);
  EXPECT_TRUE(height.is_open());
  EXPECT_TRUE(height.define(20, 1, 0).value());
  EXPECT_FALSE(height.is_open());
  EXPECT_EQ(size.height, 20U);
}

TEST_F(FrameHeightTest, PassesOverADnlAfterTheSecondScan) {
  Size size{8, 30};
  jpeg::FrameHeight height(context, size, jpeg::FrameRole::whole_image);
  EXPECT_FALSE(height.define(20, 2, 0).value());
  EXPECT_EQ(size.height, 30U);
  EXPECT_EQ(context.diagnostics.warnings().size(), 1U);
}

TEST_F(FrameHeightTest, TakesTheCodedLinesInPlaceOfAPlaceholder) {
  Size size{8, 65535};
  jpeg::FrameHeight height(context, size, jpeg::FrameRole::whole_image);
  ASSERT_TRUE(succeeds(height.settle(48, {true, true}, 0)));
  EXPECT_EQ(size.height, 48U);
  EXPECT_EQ(context.diagnostics.first_loss(), nullptr);
}

}  // namespace
}  // namespace stillcodec::test
