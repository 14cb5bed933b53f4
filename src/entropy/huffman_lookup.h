// Decodes a Huffman code and the bits that follow it in one step (T.81 F.2.2, G.2, H.2).
//
// The code and its extra bits, read as one number, differ from the value that they stand for by a
// constant that only the code and the first extra bit decide. So the lookup needs to see no more
// than those, however many extra bits there are.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>

#include "base/simd.h"
#include "entropy/bit_reader.h"
#include "entropy/huffman_spec.h"

namespace stillcodec {

class HuffmanLookup {
 public:
  // What the symbols mean. `cornell` is `lossless` with 16 extra bits for category 16.
  enum class Alphabet : uint8_t { dc, lossless, cornell, ac };

  // Steps with a meaning of their own. All lead past the end of any band, so that a loop over AC
  // coefficients needs one test.
  static constexpr uint8_t kEndOfBand = 64;    // The value is the number of bands that end.
  static constexpr uint8_t kScaleChange = 65;  // The value is SCALE_CODE (T.84 C.3).
  static constexpr uint8_t kInvalid = 66;      // No code, or one for a symbol with no meaning.
  static constexpr uint8_t kLong = 67;         // Ask find_long().

  // The step of category 16 in the `lossless` alphabet. It shares no bit with kInvalid.
  static constexpr uint8_t kWidest = 1;

  // A code and its extra bits. In the `cornell` alphabet it is one more.
  static constexpr uint32_t kMaxLength = 31;

  struct alignas(4) Entry {
    uint8_t length;
    uint8_t step;  // For AC the run of zeros plus one, with 16 and a value of 0 for ZRL. Else 0.
    uint16_t offset;

    [[nodiscard, gnu::always_inline]] int16_t value_in(uint64_t window) const {
      return static_cast<int16_t>((window >> ((0 - uint64_t{length}) & 63)) + offset);
    }
    [[gnu::always_inline]] int16_t read(BitReader& reader) const {
      const int16_t value = value_in(reader.window());
      reader.skip(length);
      return value;
    }
  };

  struct Code {
    uint16_t bits;
    uint8_t length;
    uint8_t index;
  };

  // `spec` fits(). Does nothing if it holds that table already.
  void build(const HuffmanSpec& spec, Alphabet alphabet);

  // Changes with the table, and is 0 until there is one.
  [[nodiscard]] uint32_t version() const { return version_; }
  // From the shortest on.
  [[nodiscard]] std::span<const Code> codes() const { return {codes_.data(), code_count_}; }
  // For a following bit of 0 and of 1.
  [[nodiscard]] const std::array<Entry, 2>& entries_of(const Code& code) const {
    return by_code_[code.index];
  }

  // The code at the top of `window`.
  [[nodiscard, gnu::always_inline]] const Entry& find(uint64_t window) const {
    const Entry& entry = quick_[window >> (64 - kQuickBits)];
    if (entry.step != kLong) [[likely]] {
      return entry;
    }
    return find_long(window);
  }

  // Refills, then finds any code.
  [[nodiscard, gnu::always_inline]] const Entry& next(BitReader& reader) const {
    reader.refill();
    return find(reader.window());
  }

 private:
  static constexpr uint32_t kQuickBits = 11;
  static constexpr uint32_t kNoCode = 256;

  // Compares with the last code of every length at once. A loop or a call here would make V8 spill
  // the registers of the loop around it.
  [[nodiscard, gnu::always_inline]] const Entry& find_long(uint64_t window) const {
    const v128_t spread = wasm_i16x8_splat(static_cast<int16_t>(window >> 48 ^ 0x8000));
    const v128_t beyond =
        wasm_i8x16_narrow_i16x8(wasm_i16x8_gt(spread, wasm_v128_load(&last_code_[0])),
                                wasm_i16x8_gt(spread, wasm_v128_load(&last_code_[8])));
    const uint32_t length =
        shortest_ + std::popcount(static_cast<uint32_t>(wasm_i8x16_bitmask(beyond)));
    const uint64_t with_next_bit = window >> (63 - length);
    const uint32_t index = static_cast<uint8_t>(with_next_bit / 2 + first_index_[length]);
    return by_code_[length <= 16 ? index : kNoCode][with_next_bit % 2];
  }

  void add_quick(uint32_t code, uint32_t length, const std::array<Entry, 2>& signs);

  std::array<Entry, 1 << kQuickBits> quick_;
  // In the order of the codes, for a following bit of 0 and of 1.
  std::array<std::array<Entry, 2>, kNoCode + 1> by_code_;
  // For lengths of 1 to 16, the last 16 bits that start with a code no longer than that, less 2^15.
  std::array<int16_t, 16> last_code_;
  // For each length, the index of its first code less that code.
  std::array<uint8_t, 18> first_index_{};
  uint32_t shortest_ = 1;
  std::array<Code, kNoCode> codes_;
  uint32_t code_count_ = 0;
  uint32_t version_ = 0;
  HuffmanSpec spec_;
  Alphabet alphabet_ = Alphabet::dc;
};

}  // namespace stillcodec
