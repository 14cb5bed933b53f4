// Reads CodePairs from a reversed CodedSegment. From the length of one pair to the address of the
// next is one rotation and one mask, and a refill adds nothing to that.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "entropy/coded_segment.h"
#include "entropy/pair_lookup.h"

namespace stillcodec {

class PairReader {
 public:
  static constexpr uint32_t kPairsPerRefill = 3;
  static_assert(7 + kPairsPerRefill * CodePair::kMaxLength + PairLookup::kBits <= 64);

  explicit PairReader(const CodedSegment& segment)
      : next_(first_word(segment)), turn_(kAhead + segment.position()) {
    refill();
    view_ = turned();
  }

  void refill() {
    const uint64_t used = turn_ - kAhead;
    next_ -= used / 8;
    turn_ = kAhead + used % 8;
    std::memcpy(&word_, next_, sizeof word_);
  }

  // By bytes, as the compiler would shift the index down and up again.
  [[nodiscard]] const CodePair& find(const PairLookup& pairs) const {
    const auto* first = reinterpret_cast<const uint8_t*>(&pairs[0]);
    return *reinterpret_cast<const CodePair*>(first +
                                              (view_ & ((1U << kAhead) - sizeof(CodePair))));
  }
  // Gives the second value.
  int16_t read(const CodePair& pair) {
    turn_ += pair.length;
    view_ = turned();
    return pair.second_value(view_ >> kAhead);
  }

  // Straight after a refill: the next 57 bits or more, from the top down.
  [[nodiscard]] uint64_t window() const { return word_ << (turn_ - kAhead); }
  void skip_and_refill(uint32_t count) {
    turn_ += count;
    refill();
    view_ = turned();
  }

  [[nodiscard]] int32_t position(const CodedSegment& segment) const {
    return static_cast<int32_t>((first_word(segment) - next_) * 8 + turn_ - kAhead);
  }

  // A quick test of whether the last refill was in the byte of a bit position, or beyond it.
  // A null fence is never reached.
  static const uint8_t* fence(const CodedSegment& segment, int32_t position) {
    return first_word(segment) - std::max(position, 0) / 8;
  }
  [[nodiscard]] bool reached(const uint8_t* fence) const { return next_ <= fence; }

 private:
  // The bits of `view_` that are not yet read: an index, and three more that scale it to bytes.
  static constexpr uint32_t kAhead = PairLookup::kBits + 3;
  static_assert(sizeof(CodePair) == 8);

  static const uint8_t* first_word(const CodedSegment& segment) { return segment.origin() - 8; }

  // std::rotl has a branch.
  [[nodiscard]] uint32_t turned() const {
    return static_cast<uint32_t>(word_ << (turn_ & 63) | word_ >> ((0 - turn_) & 63));
  }

  const uint8_t* next_;
  uint64_t turn_;  // kAhead more than the bits read of `word_`.
  uint64_t word_ = 0;
  uint32_t view_ = 0;
};

}  // namespace stillcodec
