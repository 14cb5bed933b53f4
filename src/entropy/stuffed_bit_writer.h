// Writes the bits of a Huffman-coded segment (T.81 F.1.2.3). Appending takes no branch: bits gather
// as words in the machine's order, and a later pass swaps and stuffs them 16 bytes at a step.
#pragma once

#include <array>
#include <cstdint>

#include "base/byte_writer.h"

namespace stillcodec {

class StuffedBitWriter {
 public:
  // The most that may be appended between two calls of make_room().
  static constexpr uint32_t kRoomBits = 8 * 8192;

  // A small value: copy it into a local for a hot loop, and back afterwards.
  class Cursor {
   public:
    explicit Cursor(StuffedBitWriter& writer) : writer_(&writer) {}

    // `bits` fits in `count` bits, and that is at most 32. The last whole word is stored each
    // time, whether or not it is new.
    [[gnu::always_inline]] void put(uint32_t bits, uint32_t count) {
      recent_ = recent_ << count | bits;
      position_ += count;
      writer_->words_[position_ / 32] = static_cast<uint32_t>(recent_ >> position_ % 32);
    }

    [[gnu::always_inline]] void make_room() {
      if (position_ < kRoomBits) return;
      writer_->emit(position_ / 32 * 4);
      position_ %= 32;
    }

    // Fills the last byte with ones, and writes everything.
    void end_segment() {
      const uint32_t bytes = (position_ + 7) / 8;
      put(UINT32_MAX, 32);
      writer_->emit(bytes);
      position_ = 0;
    }

   private:
    StuffedBitWriter* writer_;
    uint64_t recent_ = 0;
    uint32_t position_ = 0;
  };

  explicit StuffedBitWriter(ByteWriter& out) : out_(out) {}

 private:
  void emit(uint32_t byte_count);

  // The first takes the stores made before a word is whole. Those at the end are for end_segment()
  // and for the last vector.
  std::array<uint32_t, 1 + 2 * kRoomBits / 32 + 5> words_{};
  ByteWriter& out_;
};

}  // namespace stillcodec
