// Encoding and decoding bi-level pictures, for the JBIG and fax tests.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <string>
#include <vector>

#include "encode/encoder.h"
#include "image/decoder.h"
#include "image/memory_sink.h"
#include "support/status_assertions.h"

namespace stillcodec::test {

using Data = std::vector<uint8_t>;

// Packed as in PBM.
struct Bitmap {
  // `is_black` is called in raster order.
  Bitmap(int columns, int rows, auto is_black)
      : width(columns), height(rows), stride((columns + 7) / 8), bytes(size_t{stride} * rows) {
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) {
        bytes[y * stride + x / 8] |= is_black(x, y) ? 128 >> x % 8 : 0;
      }
    }
  }

  // 0 outside the picture.
  [[nodiscard]] uint32_t at(int x, int y) const {
    return x < 0 || x >= width || y < 0 ? 0 : bytes.at(y * stride + x / 8) >> (7 - x % 8) & 1;
  }

  int width;
  int height;
  uint32_t stride;
  Data bytes;
};

// Paper, ink and noise.
inline Bitmap make_patches(int width, int height, std::mt19937& random) {
  return {width, height, [&](int x, int y) {
            const int patch = (x / 75 + y / 14) % 3;
            return patch == 2 ? random() % 3 == 0 : (patch == 1) != (random() % 400 == 0);
          }};
}

inline Data encode_bitmap(const Bitmap& bitmap, const EncodeOptions& options) {
  PixelLayout layout;
  layout.size = {static_cast<uint32_t>(bitmap.width), static_cast<uint32_t>(bitmap.height)};
  layout.channels = layout.bit_depth = 1;
  Encoder encoder;
  EXPECT_TRUE(succeeds(encoder.start(layout, options)));
  EXPECT_TRUE(succeeds(encoder.write_rows(bitmap.bytes, bitmap.height)));
  EXPECT_TRUE(succeeds(encoder.finish()));
  return {encoder.output().pending().begin(), encoder.output().pending().end()};
}

struct Decoded {
  Data pixels;
  std::string problems;  // The error, or else the warnings.
};

inline Decoded decode_in_chunks(Bytes file, size_t chunk, const FormatOptions& formats = {},
                                const DecodeOptions& options = {.output = Output::native}) {
  MemorySink sink;
  Decoder decoder(options, sink, formats);
  for (size_t at = 0; at < file.size(); at += chunk) {
    if (!decoder.push(file.subspan(at, std::min(chunk, file.size() - at))).ok()) break;
  }
  const Status status = decoder.finish();
  if (!status.ok()) return {{}, std::string(status.problem().message())};
  Decoded decoded{{sink.pixels().begin(), sink.pixels().end()}, {}};
  for (const Problem& warning : decoder.warnings()) decoded.problems += warning.message();
  return decoded;
}

// Damages `file` in many ways. Under the sanitizers, each must decode the same whole and in bytes.
inline void expect_damage_is_harmless(const Data& file, const FormatOptions& formats,
                                      std::mt19937& random) {
  for (int round = 0; round < 60; ++round) {
    Data damaged(file.begin(), file.end() - (round % 4 == 0 ? random() % file.size() : 0));
    for (int i = 0; i < 1 + round % 3; ++i) {
      const size_t at =
          random() % (round % 5 == 0 ? std::min<size_t>(damaged.size(), 20) : damaged.size());
      damaged[at] = random() % (round % 2 == 0 ? 8 : 256);
      if (round % 6 == 0 && at != 0) damaged[at - 1] = 0xFF;
    }
    DecodeOptions options;
    options.output = static_cast<Output>(round % 3);
    options.scale_shift = round % 7 == 0 ? 2 : 0;
    if (round % 8 == 3) options.region = Rect{5, 9, 30, 20};
    options.limits.max_pixels = options.limits.max_samples = 100000;
    const Decoded whole = decode_in_chunks(damaged, damaged.size(), formats, options);
    const Decoded cut = decode_in_chunks(damaged, 1, formats, options);
    ASSERT_EQ(whole.problems, cut.problems) << round;
    ASSERT_TRUE(whole.pixels == cut.pixels) << round;
  }
}

}  // namespace stillcodec::test
