// Reads the bits of a reversed CodedSegment, most significant first. Keep it in a local: it is
// three registers, and nothing in it branches.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

#include "entropy/coded_segment.h"

namespace stillcodec {

class BitReader {
 public:
  // What refill() guarantees.
  static constexpr uint32_t kRefillBits = 56;
  // How far it may load beyond the last bit read.
  static constexpr uint32_t kReadAheadBytes = 16;

  explicit BitReader(const CodedSegment& segment)
      : first_(segment.origin() - 8), next_(first_ - segment.position() / 8) {
    refill();
    skip(segment.position() % 8);
  }

  // Bits past `count_` are real too, so ORing them in again changes nothing.
  void refill() {
    static_assert(std::endian::native == std::endian::little);
    uint64_t word = 0;
    std::memcpy(&word, next_, sizeof word);
    bits_ |= word >> count_;
    next_ -= (count_ ^ 63) >> 3;
    count_ |= kRefillBits;
  }

  // The next bits, from the top down.
  [[nodiscard]] uint64_t window() const { return bits_; }
  // `count` is at least 1.
  [[nodiscard]] uint64_t peek(uint64_t count) const { return bits_ >> ((0 - count) & 63); }
  void skip(uint64_t count) {
    bits_ <<= count;
    count_ -= count;
  }
  // `count` may be 0.
  uint64_t read(uint64_t count) {
    const uint64_t value = bits_ >> 1 >> (63 - count);
    skip(count);
    return value;
  }

  [[nodiscard]] int32_t position() const {
    return static_cast<int32_t>(first_ - next_) * 8 - static_cast<int32_t>(count_);
  }

 private:
  const uint8_t* first_;
  const uint8_t* next_;
  uint64_t bits_ = 0;
  uint64_t count_ = 0;
};

}  // namespace stillcodec
