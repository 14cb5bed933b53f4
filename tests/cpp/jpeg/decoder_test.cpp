// What the tests through the package cannot reach: the entropy layer by itself, and streams that
// are built decision by decision.
#include "image/decoder.h"

#include <algorithm>
#include <random>
#include <vector>

#include "entropy/huffman_lookup.h"
#include "entropy/pair_reader.h"
#include "entropy/qm_encoder.h"
#include "image/memory_sink.h"
#include "jpeg/syntax/typical_huffman.h"
#include "support/status_assertions.h"

namespace stillcodec::test {
namespace {

using Stream = std::vector<uint8_t>;

TEST(CodedSegment, RemovesStuffingAndFillAndStopsAtAMarker) {
  const Stream stream{1, 0xFF, 0, 2, 0xFF, 0, 0xFF, 0xFF, 0xD9, 3};
  MemoryBudget memory;
  InputWindow input(memory);
  CodedSegment segment;
  ASSERT_TRUE(succeeds(segment.configure(memory, CodedSegment::Order::reversed, 8, 8)));
  segment.begin(input);
  for (const uint8_t& byte : stream) {
    ASSERT_TRUE(succeeds(input.append({&byte, 1})));
    segment.fill(input);
  }
  EXPECT_EQ(segment.end(), CodedSegment::End::marker);
  EXPECT_EQ(input.offset(), 7U);
  EXPECT_EQ(BitReader(segment).peek(48), 0x01FF02FF0000U);
  segment.seek(16);
  EXPECT_EQ(segment.stream_offset(), 3U);
}

struct Symbol {
  uint32_t step;
  int32_t value;
  uint32_t length;

  bool operator==(const Symbol&) const = default;
};

// An AC symbol by DECODE, RECEIVE and EXTEND (T.81 F.2.2), from the top of `bits`.
Symbol decode_bit_by_bit(const HuffmanSpec& spec, uint64_t bits) {
  uint64_t first_code = 0;
  size_t index = 0;
  for (uint32_t length = 1; length <= 16; index += spec.counts[length++ - 1]) {
    const uint64_t place = (bits >> (64 - length)) - first_code;
    first_code = 2 * (first_code + spec.counts[length - 1]);
    if (place >= spec.counts[length - 1]) continue;
    const uint32_t run = spec.symbols[index + place] >> 4;
    const uint32_t size = spec.symbols[index + place] & 15;
    const bool ends_band = size == 0 && run < 15;
    const uint32_t count = ends_band ? run : size;
    const auto extra = static_cast<int32_t>(bits << length >> 1 >> (63 - count));
    if (ends_band) return {HuffmanLookup::kEndOfBand, (1 << run) + extra, length + count};
    return {run + 1, extra < 1 << size >> 1 ? extra - (1 << size) + 1 : extra, length + count};
  }
  return {HuffmanLookup::kInvalid, 0, 1};
}

void expect_same_pair(const CodedSegment& segment, const PairLookup& pairs, Symbol first,
                      Symbol second) {
  PairReader reader(segment);
  const CodePair& pair = reader.find(pairs);
  if (pair.step == CodePair::kUnusual) {
    ASSERT_TRUE(first.length > PairLookup::kBits || first.step == HuffmanLookup::kEndOfBand);
    return;
  }
  if (pair.length == first.length) second = std::exchange(first, {0, 0, 0});
  ASSERT_EQ(pair.ends_band, second.step == HuffmanLookup::kEndOfBand && second.value == 1);
  if (pair.ends_band) second = {1, 0, second.length};
  ASSERT_EQ(pair.first_step, first.length == 0 ? second.step : first.step);
  ASSERT_EQ(pair.first_value, first.value);
  ASSERT_EQ((Symbol{pair.step, reader.read(pair), pair.length}),
            (Symbol{first.step + second.step, second.value, first.length + second.length}));
  ASSERT_EQ(reader.position(segment), segment.position() + pair.length);
}

void expect_same_symbols(const HuffmanSpec& spec, std::mt19937_64& random) {
  const auto table = std::make_unique<HuffmanLookup>();
  table->build(spec, HuffmanLookup::Alphabet::ac);
  const auto pairs = std::make_unique<PairLookup>();
  pairs->build(*table, *table);
  MemoryBudget memory;
  InputWindow input(memory);
  for (int i = 0; i < 4000; ++i) {
    // Long codes start with many ones.
    const auto byte = static_cast<uint8_t>(i % 5 == 0 ? 0xFF : random());
    const Stream stuffed{byte, 0};
    ASSERT_TRUE(succeeds(input.append({stuffed.data(), byte == 0xFF ? 2U : 1U})));
  }
  CodedSegment segment;
  ASSERT_TRUE(succeeds(segment.configure(memory, CodedSegment::Order::reversed, 8, 8)));
  segment.fill(input);

  for (int32_t position = 0; position < 30000; ++position) {
    segment.seek(position);
    BitReader reader(segment);
    const HuffmanLookup::Entry& entry = table->next(reader);
    const Symbol first = decode_bit_by_bit(spec, reader.window());
    ASSERT_EQ(entry.step, first.step);
    if (first.step == HuffmanLookup::kInvalid) continue;
    BitReader copy = reader;
    ASSERT_EQ((Symbol{entry.step, entry.read(copy), entry.length}), first);

    ASSERT_NO_FATAL_FAILURE(
        expect_same_pair(segment, *pairs, first, decode_bit_by_bit(spec, copy.window())));
  }
}

TEST(HuffmanLookup, AgreesWithTheStandardsProcedureAtEveryBit) {
  std::mt19937_64 random(81);
  expect_same_symbols(jpeg::kTypicalAcHuffman[0], random);
  for (int trial = 0; trial < 6; ++trial) {
    HuffmanSpec spec;
    for (uint8_t& symbol : spec.symbols) symbol = static_cast<uint8_t>(random());
    for (int attempt = 0; attempt < 200; ++attempt) {
      uint8_t& count = spec.counts[trial + random() % (16 - trial)];
      ++count;
      if (!spec.fits()) --count;
    }
    expect_same_symbols(spec, random);
  }
}

// Three blocks of 8 x 1 with one AC coefficient of 1: at Q_SCALE 16, then changed to 32, then kept.
Stream arithmetic_scale_change(MemoryBudget& memory) {
  ByteWriter out(memory);
  out.put(
      Stream{0xFF, 0xD8, 0xFF, 0xF0, 0, 6, 1, 0, 3, 2, 0xFF, 0xF6, 0, 3, 0, 0xFF, 0xDB, 0, 67, 0});
  out.put(Stream(64, 100));
  out.put(Stream{0xFF, 0xC9, 0,    11, 8, 0, 1, 0, 24, 1,  1, 0x11,
                 0,    0xFF, 0xDA, 0,  8, 1, 1, 0, 0,  63, 0});
  QmOutput output(out);
  QmEncoder coder(output);
  std::array<QmContext, 50> dc{};
  std::array<QmContext, 4> ac{};
  for (int block = 0; block < 3; ++block) {
    coder.encode(dc[49], block == 1 ? 1 : 0);  // T.84 Figure C.1
    for (int bit = 4; block == 1 && bit >= 0; --bit) coder.encode_even(16 >> bit & 1);
    coder.encode(dc[0], 0);  // No DC difference.
    coder.encode(ac[0], 0);  // Not the end,
    coder.encode(ac[1], 1);  // not zero,
    coder.encode_even(0);    // positive,
    coder.encode(ac[2], 0);  // and 1.
    coder.encode(ac[3], 1);  // The end.
  }
  coder.flush();
  out.u16(0xFFD9);
  return {out.pending().begin(), out.pending().end()};
}

TEST(JpegDecoder, ScalesQuantizationInArithmeticScans) {
  MemoryBudget memory;
  MemorySink sink;
  DecodeOptions options;
  options.output = Output::native;
  options.strict = true;
  Decoder decoder(options, sink);
  ASSERT_TRUE(succeeds(decoder.push(arithmetic_scale_change(memory))));
  ASSERT_TRUE(succeeds(decoder.finish()));
  // By A.3.3, the first sample is 128 + 0.17338 times the coefficient.
  EXPECT_EQ((Stream{sink.pixels()[0], sink.pixels()[8], sink.pixels()[16]}),
            (Stream{145, 163, 163}));
}

}  // namespace
}  // namespace stillcodec::test
