// The QM arithmetic encoder of T.81 D.1 and T.82 6.8.2.
#pragma once

#include <bit>
#include <cstdint>

#include "base/byte_writer.h"
#include "entropy/qm_table.h"

namespace stillcodec {

// Byte_out: resolves carries, stuffs 0xFF, and holds zeros back in case they end the segment.
// What it has given the writer is final, so the writer may be drained at any time.
class QmOutput {
 public:
  explicit QmOutput(ByteWriter& writer) : writer_(writer) {}

  // Four bytes, with a carry into the earlier ones in bit 32.
  void put(uint64_t word);
  // Ends the segment without its final zeros (T.81 D.1.8), ready for another.
  void finish();

 private:
  void release(bool carry);
  void write(uint32_t byte);

  ByteWriter& writer_;
  // Not yet written, in this order:
  uint64_t zeros_ = 0;
  int held_ = -1;         // The byte that a carry would go to (B, BUFFER), if there is one.
  uint64_t stacked_ = 0;  // Bytes of 0xFF that a carry would clear (ST, SC).
};

// A small value: copy it into a local for a hot loop, and back afterwards.
class QmEncoder {
 public:
  explicit QmEncoder(QmOutput& output) : output_(&output) {}

  // `decision` is 0 or 1.
  [[gnu::always_inline]] void encode(QmContext& context, uint32_t decision) {
    const QmState& state = state_of(context);
    const uint32_t is_lps = decision ^ more_probable_symbol(context);
    if (code(state.lps_size, is_lps != 0)) context = state.after[is_lps];
  }

  // One decision at the fixed probability of 0.5 (T.81 F.1.4.4.2).
  [[gnu::always_inline]] void encode_even(uint32_t decision) { code(kQmEvenOdds, decision != 0); }

  // Codes up to `limit` MPS decisions in one context, as long as none needs a renormalization, and
  // returns their number. Each only subtracts from A.
  [[gnu::always_inline]] uint32_t skip_mps_run(QmContext context, uint32_t limit) {
    return subtract_run(context, limit, kQmMinInterval - 1, interval_);
  }

  // Codes `count` such decisions, at most 2^16, or none. Returns whether it did.
  [[gnu::always_inline]] bool skip_mps(QmContext context, uint32_t count) {
    return subtract_all(context, count, kQmMinInterval - 1, interval_);
  }

  // Ends the entropy-coded segment, and starts the next. The caller writes the marker between.
  void flush() {
    // The value in the final interval that ends in the most zeros.
    uint64_t value = (code_ + interval_ - 1) & ~uint64_t{0xFFFF};
    if (value < code_) value += 0x8000;
    output_->put(value << (47 - pending_) >> 31);
    output_->finish();
    *this = QmEncoder(*output_);
  }

 private:
  // Returns whether it renormalized.
  [[gnu::always_inline]] bool code(uint32_t lps_size, bool is_lps) {
    interval_ -= lps_size;
    if (!is_lps && interval_ >= kQmMinInterval) return false;
    const bool upper = is_lps != (interval_ < lps_size);
    code_ += upper ? interval_ : 0;
    interval_ = upper ? lps_size : interval_;

    const int shift = std::countl_zero(interval_) - 16;
    interval_ <<= shift;
    code_ <<= shift;
    pending_ += shift;
    if (pending_ >= 32) [[unlikely]] {
      pending_ -= 32;
      output_->put(code_ >> (16 + pending_));
      code_ &= (uint64_t{0x10000} << pending_) - 1;
    }
    return true;
  }

  // C: 16 bits that line up with A, `pending_` bits (at most 31 + 15) to be output, and a carry.
  uint64_t code_ = 0;
  uint32_t interval_ = 0x10000;  // A
  int pending_ = 0;
  QmOutput* output_;
};

}  // namespace stillcodec
