// Code lengths come from package-merge (Larmore and Hirschberg), which is optimal under a length
// limit, where the adjustment of T.81 K.2 is only close.
#include "entropy/huffman_encoding.h"

#include <algorithm>
#include <span>

namespace stillcodec {
namespace {

constexpr size_t kMaxLength = 16;
constexpr size_t kMaxLeaves = 257;  // One more than the symbols, to take the all-ones code.
constexpr size_t kMaxItems = 2 * kMaxLeaves;

struct Leaf {
  uint64_t weight;
  uint8_t symbol;
};

// The items on offer for one bit of code length, lightest first.
struct Level {
  std::array<uint64_t, kMaxItems> weights;
  size_t size = 0;
};
using LeafFlags = std::array<bool, kMaxItems>;

// Merges the leaves with the pairs of the level below.
Level merge(std::span<const Leaf> leaves, const Level& below, LeafFlags& is_leaf) {
  Level level;
  size_t leaf = 0;
  size_t pair = 0;
  while (leaf < leaves.size() || pair + 1 < below.size) {
    const uint64_t package =
        pair + 1 < below.size ? below.weights[pair] + below.weights[pair + 1] : UINT64_MAX;
    const bool take_leaf = leaf < leaves.size() && leaves[leaf].weight <= package;
    is_leaf[level.size] = take_leaf;
    level.weights[level.size++] = take_leaf ? leaves[leaf++].weight : package;
    if (!take_leaf) pair += 2;
  }
  return level;
}

// `leaves` are lightest first.
std::array<uint8_t, kMaxLeaves> code_lengths(std::span<const Leaf> leaves) {
  std::array<LeafFlags, kMaxLength> is_leaf;
  Level level;
  for (size_t bit = kMaxLength; bit-- > 0;) level = merge(leaves, level, is_leaf[bit]);

  std::array<uint8_t, kMaxLeaves> lengths{};
  size_t taken = 2 * leaves.size() - 2;
  for (const LeafFlags& flags : is_leaf) {
    const auto leaves_taken = static_cast<size_t>(std::count(flags.data(), &flags[taken], true));
    for (size_t i = 0; i < leaves_taken; ++i) ++lengths[i];
    taken = 2 * (taken - leaves_taken);
  }
  return lengths;
}

}  // namespace

HuffmanSpec optimal_huffman_spec(const SymbolCounts& counts) {
  std::array<Leaf, kMaxLeaves> leaves{};
  size_t size = 1;  // The first has no weight, so its code is the last.
  for (size_t symbol = 0; symbol < counts.size(); ++symbol) {
    if (counts[symbol] == 0) continue;
    size_t place = size++;
    for (; leaves[place - 1].weight >= counts[symbol]; --place) leaves[place] = leaves[place - 1];
    leaves[place] = {counts[symbol], static_cast<uint8_t>(symbol)};
  }

  const auto lengths = code_lengths(std::span(leaves).first(size));
  HuffmanSpec spec;
  for (size_t rank = 0; rank + 1 < size; ++rank) {
    spec.symbols[rank] = leaves[size - 1 - rank].symbol;
    ++spec.counts[lengths[size - 1 - rank] - 1];
  }
  return spec;
}

HuffmanCodes huffman_codes(const HuffmanSpec& spec) {
  HuffmanCodes codes{};
  uint32_t code = 0;
  size_t rank = 0;
  for (uint32_t length = 1; length <= kMaxLength; ++length, code <<= 1) {
    for (uint32_t i = 0; i < spec.counts[length - 1]; ++i) {
      const uint8_t symbol = spec.symbols[rank++];
      const uint32_t extra = symbol & 15;
      codes[symbol] = {code++ << extra, static_cast<uint16_t>(length + extra),
                       static_cast<uint16_t>((1U << extra) - 1)};
    }
  }
  return codes;
}

}  // namespace stillcodec
