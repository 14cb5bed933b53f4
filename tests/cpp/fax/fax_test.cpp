#include "support/bilevel_coding.h"

namespace stillcodec::test {
namespace {

class Fax : public ::testing::TestWithParam<fax::Scheme> {
 protected:
  Fax() {
    options_.format = Format::fax;
    options_.fax.scheme = GetParam();
  }

  FormatOptions formats_for(int width) {
    options_.fax.width = width;
    return {Format::fax, options_.fax, {}};
  }

  EncodeOptions options_;
  std::mt19937 random_{1};
};

// The sanitizers watch the room that the encoder makes for a row, and the lists of changes.
TEST_P(Fax, CodesTheDensestRows) {
  for (const int period : {1, 2, 4, 64}) {
    const Bitmap stripes(40000, 5, [&](int x, int y) { return y % 2 == 0 && x / period % 2 == 0; });
    const Decoded decoded =
        decode_in_chunks(encode_bitmap(stripes, options_), 999, formats_for(40000));
    EXPECT_TRUE(decoded.pixels == stripes.bytes) << period;
    EXPECT_EQ(decoded.problems, "");
  }
}

TEST_P(Fax, SurvivesDamage) {
  const Data file = encode_bitmap(make_patches(200, 40, random_), options_);
  for (const int width : {1, 64, 200}) expect_damage_is_harmless(file, formats_for(width), random_);
  options_.fax.byte_aligned = true;
  expect_damage_is_harmless(file, formats_for(200), random_);
}

INSTANTIATE_TEST_SUITE_P(Schemes, Fax,
                         ::testing::Values(fax::Scheme::mh, fax::Scheme::mr, fax::Scheme::mmr));

}  // namespace
}  // namespace stillcodec::test
