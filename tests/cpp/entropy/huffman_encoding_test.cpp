#include "entropy/huffman_encoding.h"

#include <gtest/gtest.h>

#include <queue>
#include <random>
#include <vector>

#include "entropy/stuffed_bit_writer.h"

namespace stillcodec {
namespace {

uint32_t code_length(const HuffmanCodes& codes, size_t symbol) {
  return codes[symbol].length - symbol % 16;
}

// Checks that exactly the symbols that occur have codes, and gives the bits that they take.
uint64_t checked_cost(const SymbolCounts& counts) {
  const HuffmanCodes codes = huffman_codes(optimal_huffman_spec(counts));
  uint64_t cost = 0;
  uint32_t space = 0;
  for (size_t symbol = 0; symbol < 256; ++symbol) {
    EXPECT_EQ(codes[symbol].length != 0, counts[symbol] != 0);
    if (counts[symbol] == 0) continue;
    cost += counts[symbol] * code_length(codes, symbol);
    space += 1U << (16 - code_length(codes, symbol));
  }
  EXPECT_LT(space, 1U << 16) << "the all-ones code is taken";
  return cost;
}

// Huffman's own construction, with a weightless symbol for the reserved code.
uint64_t unlimited_cost(const SymbolCounts& counts) {
  std::priority_queue<uint64_t, std::vector<uint64_t>, std::greater<>> trees;
  trees.push(0);
  for (const uint64_t count : counts) {
    if (count != 0) trees.push(count);
  }
  uint64_t cost = 0;
  while (trees.size() > 1) {
    uint64_t joined = trees.top();
    trees.pop();
    joined += trees.top();
    trees.pop();
    trees.push(joined);
    cost += joined;
  }
  return cost;
}

TEST(OptimalHuffman, CostsWhatHuffmansTreeDoesWhereNoCodeIsTooLong) {
  std::mt19937 random(1);
  for (size_t used = 1; used <= 256; used += 5) {
    SymbolCounts counts{};
    for (size_t i = 0; i < used; ++i) counts[i * 7 % 256] = 10 + random() % 300;
    EXPECT_EQ(checked_cost(counts), unlimited_cost(counts));
  }
}

TEST(OptimalHuffman, KeepsTo16BitsWhenTheCountsDouble) {
  SymbolCounts counts{};
  for (size_t i = 0; i < 36; ++i) counts[i] = uint64_t{1} << i;
  const uint64_t least = unlimited_cost(counts);
  EXPECT_GT(checked_cost(counts), least);
  EXPECT_LT(checked_cost(counts), least + least / 1000);
}

TEST(OptimalHuffman, CountsAll256SymbolsOfOneWeight) {
  SymbolCounts counts{};
  counts.fill(1);
  EXPECT_EQ(checked_cost(counts), 255 * 8 + 9);
}

std::vector<uint8_t> stuffed(std::vector<bool> bits) {
  while (bits.size() % 8 != 0) bits.push_back(true);
  std::vector<uint8_t> bytes;
  uint8_t byte = 0;
  for (size_t i = 0; i < bits.size(); ++i) {
    byte = byte << 1 | (bits[i] ? 1 : 0);
    if (i % 8 != 7) continue;
    bytes.push_back(byte);
    if (byte == 0xFF) bytes.push_back(0);
  }
  return bytes;
}

TEST(StuffedBitWriter, WritesWhatABitAtATimeGives) {
  std::mt19937 random(2);
  MemoryBudget memory;
  ByteWriter out(memory);
  StuffedBitWriter writer(out);
  StuffedBitWriter::Cursor cursor(writer);
  for (const int codes : {0, 1, 2, 3, 7, 50, 20000, 4}) {
    std::vector<bool> bits;
    for (int i = 1; i <= codes; ++i) {
      const uint32_t count = random() % 33;
      const uint64_t value = (random() % 9 == 0 ? UINT32_MAX : random()) % (uint64_t{1} << count);
      cursor.put(value, count);
      for (uint32_t bit = count; bit-- > 0;) bits.push_back((value >> bit & 1) != 0);
      if (i % (StuffedBitWriter::kRoomBits / 32) == 0) cursor.make_room();
    }
    cursor.end_segment();
    EXPECT_EQ(std::vector(out.pending().begin(), out.pending().end()), stuffed(bits));
    out.drain();
  }
}

}  // namespace
}  // namespace stillcodec
