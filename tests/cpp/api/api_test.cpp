// The public header, by itself.
#include <stillcodec/stillcodec.h>

#include <vector>

#include "support/status_assertions.h"

namespace stillcodec::test {
namespace {

using Data = std::vector<uint8_t>;

Data copy_of(Bytes bytes) { return {bytes.begin(), bytes.end()}; }

PixelLayout two_by_two() {
  PixelLayout layout;
  layout.size = {2, 2};
  layout.channels = 1;
  layout.bit_depth = 8;
  return layout;
}

Data lossless_file() {
  EncodeOptions options;
  options.jpeg.coding.kind = jpeg::Process::Kind::lossless;
  const auto file = encode(two_by_two(), Data{1, 20, 140, 255}, options);
  return file.ok() ? copy_of(file.value().bytes()) : Data();
}

TEST(PublicApi, DecodesToRgbaUnlessToldOtherwise) {
  const auto rgba = decode(lossless_file());
  ASSERT_TRUE(succeeds(rgba));
  EXPECT_EQ(copy_of(rgba.value().pixels().first(8)), (Data{1, 1, 1, 255, 20, 20, 20, 255}));

  DecodeOptions options;
  options.headers_only = true;
  const auto probed = decode(lossless_file(), options);
  ASSERT_TRUE(succeeds(probed));
  EXPECT_EQ(probed.value().info().size, (Size{2, 2}));
  EXPECT_TRUE(probed.value().pixels().empty());
}

TEST(PublicApi, TranscodesWithTheSamePixels) {
  TranscodeOptions options;
  options.coding.arithmetic = true;
  const auto file = transcode(lossless_file(), options);
  ASSERT_TRUE(succeeds(file));
  DecodeOptions native;
  native.output = Output::native;
  const auto image = decode(file.value().bytes(), native);
  ASSERT_TRUE(succeeds(image));
  EXPECT_TRUE(image.value().info().jpeg.value_or(JpegCoding()).arithmetic);
  EXPECT_EQ(copy_of(image.value().pixels()), (Data{1, 20, 140, 255}));
}

TEST(PublicApi, TurnsWithoutLoss) {
  TranscodeOptions options;
  options.edits.quarter_turns = 1;
  const auto file = transcode(lossless_file(), options);
  ASSERT_TRUE(succeeds(file));
  DecodeOptions native;
  native.output = Output::native;
  EXPECT_EQ(copy_of(decode(file.value().bytes(), native).value().pixels()),
            (Data{140, 1, 255, 20}));
}

TEST(PublicApi, FitsAndConverts) {
  EncodeOptions lossless;
  lossless.jpeg.coding.kind = jpeg::Process::Kind::lossless;
  const Data red{255, 0, 0, 255, 0, 0};
  const auto file = encode({{2, 1}, 3, 8, {}}, red, lossless);
  ASSERT_TRUE(succeeds(file));
  color::IccConverter converter(color::Target::display_p3);
  DecodeOptions options;
  options.fit = Fit{{1, 1}};
  options.color_converter = &converter;
  const auto image = decode(file.value().bytes(), options);
  ASSERT_TRUE(succeeds(image));
  // CSS Color 4 gives the red of sRGB as 0.9175, 0.2003 and 0.1386 in Display P3.
  EXPECT_EQ(copy_of(image.value().pixels()), (Data{234, 51, 35, 255}));
}

TEST(PublicApi, GivesAVerdictOnAFileThatLacksItsEnd) {
  Data file = lossless_file();
  EXPECT_TRUE(validate(file).value().valid());
  file.resize(file.size() - 2);
  const auto verdict = validate(file);
  ASSERT_TRUE(succeeds(verdict));
  EXPECT_FALSE(verdict.value().valid());
}

TEST(PublicApi, ReturnsErrors) {
  const Data text(64, 'a');
  EXPECT_TRUE(fails(decode(text), ErrorCode::unrecognized));
  EXPECT_TRUE(fails(transcode(text), ErrorCode::unrecognized));
  EXPECT_TRUE(fails(encode(two_by_two(), Data(3)), ErrorCode::argument));
}

}  // namespace
}  // namespace stillcodec::test
