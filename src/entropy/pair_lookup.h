// Decodes two Huffman codes of a block at once, with their extra bits, where one lookup sees both.
// Each lookup waits for the one before it, so this nearly halves the time that a block takes.
#pragma once

#include <array>
#include <cstdint>

#include "entropy/huffman_lookup.h"

namespace stillcodec {

// From coefficient k, it sets k + first_step and then k + step. A lone code counts as the second,
// after a zero in the same place. EOB counts as one more zero.
struct alignas(8) CodePair {
  // The step of what a pair cannot hold: a long code, an EOB run, a scale change. It leads past the
  // end of any band.
  static constexpr uint8_t kUnusual = 64;
  static constexpr uint32_t kMaxLength = 15;

  uint8_t length;
  uint8_t step;
  uint8_t first_step;
  bool ends_band;
  int8_t first_value;
  uint8_t open_bits;  // A mask of the last bits, which add to `base`.
  int16_t base;

  // `bits` end with those of the pair.
  [[nodiscard]] int16_t second_value(uint32_t bits) const {
    return static_cast<int16_t>(base + (bits & open_bits));
  }
};

class PairLookup {
 public:
  // The four tables of a colour scan then fit the first-level cache.
  static constexpr uint32_t kBits = 10;

  // `first` is for DC or AC, and `second` for AC. Does nothing if neither has changed.
  void build(const HuffmanLookup& first, const HuffmanLookup& second);

  // By the next kBits bits.
  const CodePair& operator[](size_t bits) const { return pairs_[bits]; }
  // For a first code that no pair holds.
  [[nodiscard]] const HuffmanLookup& first() const { return *first_; }

 private:
  std::array<CodePair, 1 << kBits> pairs_;
  const HuffmanLookup* first_ = nullptr;
  std::array<uint32_t, 2> versions_{};
};

}  // namespace stillcodec
