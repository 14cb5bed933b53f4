// What the arithmetic DCT and lossless scans share.
#pragma once

#include <cstdint>
#include <optional>

#include "entropy/coded_segment.h"
#include "entropy/qm_decoder.h"
#include "jpeg/syntax/statistics.h"

namespace stillcodec::jpeg {

// A value takes at most 34 decisions, and a decision at most 15 bits.
inline constexpr uint32_t kMaxArithmeticValueBytes = 64;

// Keeps a QmDecoder on a CodedSegment, whose window moves between calls.
class ArithmeticInput {
 public:
  explicit ArithmeticInput(CodedSegment& segment) : segment_(&segment) {}

  void restart() {
    coder = QmDecoder(source());
    leave();
  }
  void enter() { coder.resume(source()); }
  void leave() { segment_->seek(position()); }

  [[nodiscard]] int32_t position() const {
    return static_cast<int32_t>(coder.rest().data() - segment_->origin()) * 8;
  }

  // A DC or lossless difference (T.81 F.2.4.1), or nothing if it is too large to be one.
  std::optional<int32_t> decode_difference(QmContext* s0, QmContext* x1);
  // For decisions that are too rare to be worth inlining.
  uint32_t decode(QmContext& context);
  uint32_t decode_even();

  QmDecoder coder;

 private:
  [[nodiscard]] QmSource source() const;

  CodedSegment* segment_;
};

// The rest of Sz, once it is known to be at least `top_bit`, and `x` decides on the next
// (Figures F.23 and F.24). Gives 0 if it needs more than 15 bits.
[[gnu::always_inline]] inline uint32_t decode_magnitude(QmDecoder& coder, QmContext* x,
                                                        uint32_t top_bit) {
  for (; coder.decode(*x) != 0; ++x) {
    top_bit <<= 1;
    if (top_bit == 0x8000) return 0;
  }
  uint32_t magnitude = 1;
  while (magnitude < top_bit) magnitude = magnitude << 1 | coder.decode(x[kMagnitudeBitsOffset]);
  return magnitude;
}

}  // namespace stillcodec::jpeg
