#include <array>
#include <map>

#include "entropy/qm_encoder.h"
#include "jbig/model/prediction.h"
#include "support/bilevel_coding.h"

namespace stillcodec::test {
namespace {

EncodeOptions jbig_options(uint32_t layers, uint32_t stripe_height) {
  EncodeOptions options;
  options.format = Format::jbig;
  options.jbig.layers = layers;
  options.jbig.stripe_height = stripe_height;
  return options;
}

// T.82 Figure 38.
Bitmap make_test_image() {
  std::array<bool, 8> last_drawn{};
  uint32_t shifter = 1;
  return {1960, 1951, [&](int x, int y) {
            if (y >= 192 && (y < 1023 || (x >> 3) % 4 == 0)) {
              shifter =
                  shifter << 1 | ((shifter ^ shifter >> 2 ^ shifter >> 11 ^ shifter >> 15) & 1);
              last_drawn[x % 8] = shifter % 4 == 0;
            }
            return last_drawn[x % 8];
          }};
}

TEST(Jbig, GivesTheByteCountsOfT82Clause72) {
  const Bitmap image = make_test_image();
  const auto expect_size = [&](const EncodeOptions& options, size_t size) {
    const Data file = encode_bitmap(image, options);
    EXPECT_EQ(file.size(), size);
    EXPECT_TRUE(decode_in_chunks(file, 65536).pixels == image.bytes) << size;
  };
  EncodeOptions plain = jbig_options(0, 1951);
  plain.jbig.max_offset_x = 0;
  plain.jbig.typical_lowest = false;
  expect_size(plain, 317384);
  plain.jbig.two_lines = true;
  expect_size(plain, 317132);
  expect_size(jbig_options(0, 128), 253653);
  expect_size(jbig_options(6, 2), 279314);
}

TEST(Jbig, DerivesTheHitsOfTable18) {
  const jbig::PredictionTable table = jbig::derive_prediction_table(bilevel::kDefaultReduction);
  std::array<int, 4> hits{};
  for (size_t entry = 0; entry < table.size() * 4; ++entry) {
    const size_t phase = entry < 256 ? 0 : entry < 768 ? 1 : entry < 2816 ? 2 : 3;
    hits[phase] += (table[entry / 4] >> (6 - entry % 4 * 2) & 3) < 2 ? 1 : 0;
  }
  EXPECT_EQ(hits, (std::array{20, 108, 526, 1044}));
}

// A two-layer stream without predictions, coded pixel by pixel straight from T.82 Figures 14 to 16.
// Its adaptive pixel goes where no outside encoder takes it: anywhere, at any line.
class PlainEncoder {
 public:
  static constexpr int kStripeHeight = 9;

  PlainEncoder(bool two_lines, std::mt19937& random) : two_lines_(two_lines), random_(random) {}

  Data encode(const Bitmap& low, const Bitmap& high) {
    out_.u32(0x00010100);
    out_.u32(high.width);
    out_.u32(high.height);
    out_.u32(kStripeHeight);
    out_.u32(two_lines_ ? 0x7FFF0040 : 0x7FFF0000);
    write_layer(low, nullptr);
    write_layer(high, &low);
    return {out_.pending().begin(), out_.pending().end()};
  }

 private:
  struct Place {
    int x;
    int y;
  };

  void write_layer(const Bitmap& layer, const Bitmap* low) {
    const int rows = low != nullptr ? 2 * kStripeHeight : kStripeHeight;
    for (int top = 0, resets = 1; top < layer.height; top += rows) {
      if (resets != 0) {
        contexts_.assign(4096, QmContext{});
        origin_ = top;
        moved_ = {0, 0};
      }
      bottom_ = std::min(top + rows, layer.height);
      std::map<int, Place> moves = write_moves(bottom_ - top);
      QmOutput output(out_);
      QmEncoder coder(output);
      for (int y = top; y < bottom_; ++y) {
        if (moves.contains(y - top)) moved_ = moves[y - top];
        for (int x = 0; x < layer.width; ++x) {
          coder.encode(contexts_[context(layer, low, x, y)], layer.at(x, y));
        }
      }
      coder.flush();
      resets = random_() % 3 == 0 ? 1 : 0;
      out_.u16(0xFF02 + resets);
    }
  }

  std::map<int, Place> write_moves(int rows) {
    const auto up_to = [&](int most) { return static_cast<int>(random_() % (most + 1)); };
    std::map<int, Place> moves;
    for (int line = up_to(5); line < rows; line += 1 + up_to(6)) {
      const std::array<Place, 6> places{{{0, 0},
                                         {5 + up_to(30), 0},
                                         {5 + up_to(122), 0},
                                         {-2 - up_to(125), 1},
                                         {up_to(254) - 127, 3 + up_to(20)},
                                         {0, 255}}};
      const Place place = moves[line] = places[up_to(5)];
      out_.u16(0xFF06);
      out_.u32(line);
      out_.u8(place.x);
      out_.u8(place.y);
    }
    return moves;
  }

  uint32_t context(const Bitmap& layer, const Bitmap* low, int x, int y) const {
    uint32_t bits = 0;
    const auto add = [&](int up, int from, int to) {
      for (int dx = from; dx <= to; ++dx) {
        bits = bits << 1 | (y - up < origin_ ? 0 : layer.at(x + dx, y - up));
      }
    };
    const Place usual = low != nullptr ? Place{1, 1} : Place{-2, 1};
    const Place adaptive = moved_.x == 0 && moved_.y == 0 ? usual : moved_;
    add(adaptive.y, -adaptive.x, -adaptive.x);
    if (low == nullptr) {
      if (!two_lines_) add(2, -1, 1);
      add(1, two_lines_ ? -3 : -2, 1);
      add(0, two_lines_ ? -4 : -2, -1);
      return bits;
    }
    add(2, 0, 0);
    add(1, 0, 1);
    add(0, -2, -1);
    const int column = x / 2 - 1 + x % 2;
    for (const int row : {y / 2, std::min(y / 2 + 1, (bottom_ - 1) / 2)}) {
      bits = bits << 2 | low->at(column, row) << 1 | low->at(column + 1, row);
    }
    return bits << 2 | x % 2 << 1 | y % 2;
  }

  bool two_lines_;
  std::mt19937& random_;
  MemoryBudget memory_;
  ByteWriter out_{memory_};
  std::vector<QmContext> contexts_;
  Place moved_{0, 0};
  int origin_ = 0;
  int bottom_ = 0;
};

TEST(Jbig, FollowsTheAdaptivePixelAnywhere) {
  std::mt19937 random(1);
  for (const int width : {1, 63, 64, 257, 420, 421}) {
    const Bitmap high = make_patches(width, 101, random);
    const Bitmap low((width + 1) / 2, 51, [&](int x, int y) { return high.at(2 * x, 2 * y); });
    const Data file = PlainEncoder(width % 2 == 0, random).encode(low, high);
    const Decoded decoded = decode_in_chunks(file, 7);
    EXPECT_EQ(decoded.problems, "");
    EXPECT_TRUE(decoded.pixels == high.bytes) << width;

    DecodeOptions half;
    half.output = Output::native;
    half.scale_shift = 1;
    EXPECT_TRUE(decode_in_chunks(file, 7, {}, half).pixels == low.bytes) << width;
  }
}

TEST(Jbig, SurvivesDamage) {
  std::mt19937 random(2);
  const Bitmap page = make_patches(180, 60, random);
  for (const uint32_t layers : {0, 2}) {
    for (const uint8_t order : {0, 6}) {
      EncodeOptions options = jbig_options(layers, layers == 0 ? 25 : 4);
      options.jbig.order = order;
      expect_damage_is_harmless(encode_bitmap(page, options), {}, random);
      options.jbig.highest_layer_first = true;
      options.jbig.announced_height = 400;
      expect_damage_is_harmless(encode_bitmap(page, options), {}, random);
    }
  }
}

}  // namespace
}  // namespace stillcodec::test
