// Decodes a Huffman code and the bits that follow it in one step (T.81 F.2.2, G.2, H.2).
//
// The code and its extra bits, read as one number, differ from the value that they stand for by a
// constant that only the code and the first extra bit decide. So the lookup needs to see no more
// than those, however many extra bits there are.
#pragma once

#include <array>
#include <cstdint>

#include "entropy/bit_reader.h"
#include "entropy/huffman_spec.h"

namespace stillcodec {

class HuffmanLookup {
 public:
  // What the symbols mean.
  enum class Alphabet : uint8_t { dc, lossless, ac };

  // Steps with a meaning of their own. All lead past the end of any band, so that a loop over AC
  // coefficients needs one test.
  static constexpr uint8_t kEndOfBand = 64;    // The value is the number of bands that end.
  static constexpr uint8_t kScaleChange = 65;  // The value is SCALE_CODE (T.84 C.3).
  static constexpr uint8_t kInvalid = 66;      // No code, or one for a symbol with no meaning.
  static constexpr uint8_t kLong = 67;         // Ask find_long().

  // A code and its extra bits.
  static constexpr uint32_t kMaxLength = 31;
  // The same for an AC entry from find(), so that three fit in a refill.
  static constexpr uint32_t kMaxQuickAcLength = BitReader::kRefillBits / 3;

  struct alignas(4) Entry {
    uint8_t length;
    uint8_t step;  // For AC the run of zeros plus one, with 16 and a value of 0 for ZRL. Else 0.
    uint16_t offset;

    [[gnu::always_inline]] int16_t read(BitReader& reader) const {
      const uint64_t bits = length;
      const auto value = static_cast<int16_t>(reader.peek(bits) + offset);
      reader.skip(bits);
      return value;
    }
  };

  // `spec` fits(). Does nothing if it holds that table already.
  void build(const HuffmanSpec& spec, Alphabet alphabet);

  [[nodiscard]] const Entry& find(const BitReader& reader) const {
    return quick_[reader.peek(kQuickBits)];
  }

  // Inline, since a call would make V8 spill the registers of the loop around it.
  [[nodiscard, gnu::always_inline]] Entry find_long(const BitReader& reader) const {
    const auto bits = static_cast<uint32_t>(reader.peek(16));
    uint32_t length = shortest_long_;
    while (length <= 16 && bits >= code_limit_[length]) ++length;
    if (length > 16) return {1, kInvalid, 0};
    const auto& signs =
        by_code_[static_cast<uint8_t>((bits >> (16 - length)) + first_index_[length])];
    return signs[reader.peek(length + 1) & 1];
  }

  // Refills, then finds any code.
  [[nodiscard, gnu::always_inline]] Entry next(BitReader& reader) const {
    reader.refill();
    const Entry entry = find(reader);
    return entry.step != kLong ? entry : find_long(reader);
  }

 private:
  static constexpr uint32_t kQuickBits = 11;

  void add_quick(uint32_t code, uint32_t length, const std::array<Entry, 2>& signs);

  std::array<Entry, 1 << kQuickBits> quick_;
  // In the order of the codes, for a following bit of 0 and of 1.
  std::array<std::array<Entry, 2>, 256> by_code_;
  // For each length: where its codes end, scaled to 16 bits, and its first index less its first
  // code.
  std::array<uint32_t, 17> code_limit_;
  std::array<uint8_t, 17> first_index_;
  uint32_t shortest_long_ = 0;  // 0 until built.
  HuffmanSpec spec_;
  Alphabet alphabet_ = Alphabet::dc;
};

}  // namespace stillcodec
