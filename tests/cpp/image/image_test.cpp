#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "image/decoder.h"
#include "image/detect.h"
#include "image/memory_sink.h"
#include "image/output/orienting_sink.h"
#include "support/status_assertions.h"

namespace stillcodec::test {
namespace {

using namespace std::string_literals;
using Samples = std::vector<uint8_t>;

Bytes bytes_of(const std::string& text) {
  return {reinterpret_cast<const uint8_t*>(text.data()), text.size()};
}

Samples pixels_of(const MemorySink& sink, uint32_t plane = 0) {
  return {sink.pixels(plane).begin(), sink.pixels(plane).end()};
}

TEST(Detect, GivesOneAnswerHoweverMuchHasArrived) {
  const std::array<std::pair<std::string, FileType>, 3> files{{
      {"\xFF\xD8\xFF\xE0\0\x10JFIF\0\1"s, FileType::jpeg},
      {"\xFF\xD8\xFF\xE8\0\x20SPIFF\0"s, FileType::spiff},
      {"\0\0\1\0\0\0\0\x08\0\0\0\x08\0\0\0\x02\0\0\0\0"s, FileType::jbig},
  }};
  for (const auto& [file, type] : files) {
    for (size_t length = 0; length <= file.size(); ++length) {
      const auto found = detect_file_type(bytes_of(file).first(length), false);
      ASSERT_TRUE(succeeds(found));
      EXPECT_EQ(found.value(), length < file.size() ? FileType::undecided : type);
    }
  }
}

TEST(Decoder, RepeatsItsFirstError) {
  MemorySink sink;
  Decoder decoder({}, sink);
  ASSERT_TRUE(succeeds(decoder.push(bytes_of("GIF89a"))));
  EXPECT_TRUE(fails(decoder.finish(), ErrorCode::unrecognized, "GIF"));
  EXPECT_TRUE(fails(decoder.push(bytes_of("\xFF\xD8")), ErrorCode::unrecognized, "GIF"));
  EXPECT_TRUE(fails(decoder.render(), ErrorCode::unrecognized, "GIF"));
}

TEST(Decoder, GivesAnOffsetToAnErrorThatHasNone) {
  MemorySink sink;
  Decoder decoder({.limits = {.max_memory = 4}}, sink);
  const Status status = decoder.push(bytes_of("\xFF\xD8"));
  ASSERT_TRUE(fails(status, ErrorCode::limit, "maxMemory"));
  EXPECT_EQ(status.problem().offset, 0U);
}

// The stored picture 1 2 3 / 4 5 6, as a viewer should see it under each EXIF orientation.
const std::array<Samples, 8> kUpright{{{1, 2, 3, 4, 5, 6},
                                       {3, 2, 1, 6, 5, 4},
                                       {6, 5, 4, 3, 2, 1},
                                       {4, 5, 6, 1, 2, 3},
                                       {1, 4, 2, 5, 3, 6},
                                       {4, 1, 5, 2, 6, 3},
                                       {6, 3, 5, 2, 4, 1},
                                       {3, 6, 2, 5, 1, 4}}};

// Makes each number a pixel of `size` different bytes.
Samples widen(const Samples& numbers, uint32_t size) {
  Samples bytes;
  for (const uint8_t number : numbers) {
    for (uint32_t byte = 0; byte < size; ++byte) bytes.push_back(number * 16 + byte);
  }
  return bytes;
}

class Orienting : public ::testing::TestWithParam<uint8_t> {
 protected:
  const Samples& upright = kUpright[GetParam() - 1];
  MemoryBudget memory;
  MemorySink target;
  OrientingSink sink{memory, Orientation{GetParam()}, target};
};

TEST_P(Orienting, TurnsPixelsOfEverySizeThatArriveInPieces) {
  for (const uint32_t channels : {1, 2, 3}) {
    const uint32_t size = channels * 2;
    const Samples stored = widen(kUpright[0], size);
    const size_t stride = size_t{3} * size;
    ASSERT_TRUE(succeeds(sink.configure({{3, 2}, channels, 16, {}})));
    ASSERT_TRUE(succeeds(sink.write({{0, 0, 1, 2}, stored.data(), stride})));
    ASSERT_TRUE(succeeds(sink.write({{1, 0, 2, 1}, &stored[size], stride})));
    ASSERT_TRUE(succeeds(sink.write({{1, 1, 2, 1}, &stored[stride + size], stride})));
    EXPECT_EQ(pixels_of(target), widen(upright, size));
    EXPECT_EQ(target.layout().size.width, GetParam() < 5 ? 3U : 2U);
  }
}

TEST_P(Orienting, TurnsPackedBitsAndClearsTheirPadding) {
  const Samples stored{0b1100'0000, 0b1000'0000};  // Pixels 1, 2 and 4.
  ASSERT_TRUE(succeeds(sink.configure({{3, 2}, 1, 1, {}})));
  ASSERT_TRUE(succeeds(sink.write({{0, 0, 3, 1}, &stored[0], 1})));
  ASSERT_TRUE(succeeds(sink.write({{0, 1, 3, 1}, &stored[1], 1})));
  ASSERT_TRUE(succeeds(sink.flush()));

  const Size size = target.layout().size;
  Samples expected(size.height);
  for (uint32_t index = 0; index < 6; ++index) {
    const bool black = upright[index] <= 2 || upright[index] == 4;
    if (black) expected[index / size.width] |= 0x80 >> (index % size.width);
  }
  EXPECT_EQ(pixels_of(target), expected);
}

TEST_P(Orienting, HoldsPlanesBackUntilTheHeightIsSettled) {
  const std::array<Size, 2> guessed{{{6, 8}, {3, 4}}};
  const std::array<Size, 2> settled{{{6, 4}, {3, 2}}};
  ASSERT_TRUE(succeeds(sink.configure({{6, 8}, 2, 8, guessed, true})));
  ASSERT_TRUE(succeeds(sink.write({{0, 0, 3, 2}, kUpright[0].data(), 3, 1})));
  ASSERT_TRUE(succeeds(sink.flush()));
  EXPECT_EQ(target.plane_count(), 0U);

  ASSERT_TRUE(succeeds(sink.configure({{6, 4}, 2, 8, settled})));
  ASSERT_TRUE(succeeds(sink.flush()));
  EXPECT_EQ(pixels_of(target, 1), upright);
  EXPECT_EQ(pixels_of(target, 0), Samples(24));
}

INSTANTIATE_TEST_SUITE_P(All, Orienting, ::testing::Range<uint8_t>(1, 9));

}  // namespace
}  // namespace stillcodec::test
