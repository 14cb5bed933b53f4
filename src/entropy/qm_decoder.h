// The QM arithmetic decoder of T.81 D.2 and T.82 6.8.3.
// It is a small value: copy it into a local for a hot loop, or aside to roll back to later.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "base/memory.h"
#include "entropy/qm_table.h"

namespace stillcodec {

// The coded bytes. From a marker on, and past the end of the range, it gives zeros.
class QmSource {
 public:
  enum class Stuffing : bool { removed, present };

  QmSource() = default;
  explicit QmSource(Bytes bytes, Stuffing stuffing = Stuffing::present)
      : next_(bytes.data()),
        end_(bytes.data() + bytes.size()),
        escape_(stuffing == Stuffing::present ? 0xFF : 0x100) {}

  [[gnu::always_inline]] uint32_t read() {
    if (next_ != end_) {
      const uint32_t byte = *next_;
      if (byte != escape_) {
        ++next_;
        return byte;
      }
      if (end_ - next_ > 1) {
        if (next_[1] != 0) return 0;
        next_ += 2;
        return byte;
      }
    }
    ++missing_;
    return 0;
  }

  // The bytes not yet read. A marker is never read.
  [[nodiscard]] Bytes rest() const { return {next_, end_}; }
  // The zeros given because the range ended before a marker.
  [[nodiscard]] uint32_t missing() const { return missing_; }

 private:
  const uint8_t* next_ = nullptr;
  const uint8_t* end_ = nullptr;
  uint32_t escape_ = 0xFF;
  uint32_t missing_ = 0;
};

class QmDecoder {
 public:
  QmDecoder() = default;
  // Initdec. It reads four bytes, so the decoder may be starved() at once.
  explicit QmDecoder(QmSource source) : source_(source) {
    refill();
    set_fence();
  }

  // One decision, 0 or 1.
  [[gnu::always_inline]] uint32_t decode(QmContext& context) {
    const QmState& state = state_of(context);
    const uint32_t mps = more_probable_symbol(context);
    const uint32_t lps_size = state.lps_size;
    interval_ -= lps_size;
    if (interval_ > fence_) return mps;
    const uint32_t is_lps = exchange(lps_size);
    context = state.after[is_lps];
    return mps ^ is_lps;
  }

  // One decision at the fixed probability of 0.5 (T.81 F.1.4.4.2).
  [[gnu::always_inline]] uint32_t decode_even() {
    interval_ -= kQmEvenOdds;
    return interval_ > fence_ ? 0 : exchange(kQmEvenOdds);
  }

  // Takes up to `limit` decisions in one context, as long as each is an MPS that needs no
  // renormalization, and returns their number. Each would only have subtracted from A.
  [[gnu::always_inline]] uint32_t skip_mps_run(QmContext context, uint32_t limit) {
    return subtract_run(context, limit, fence_, interval_);
  }

  // Takes `count` such decisions, at most 2^16, or none. Returns whether it did.
  [[gnu::always_inline]] bool skip_mps(QmContext context, uint32_t count) {
    return subtract_all(context, count, fence_, interval_);
  }

  // Whether it has read ahead past the end of its range without meeting a marker. If more bytes
  // may come, go back to a copy that was not starved, and resume() that when they have.
  [[nodiscard]] bool starved() const { return source_.missing() != 0; }
  // Whether bits from past the end have reached the part of C that decides: the data was cut.
  [[nodiscard]] bool overran() const {
    return uint64_t{source_.missing()} * 8 + std::countr_zero(code_) >= kCodeShift;
  }

  [[nodiscard]] Bytes rest() const { return source_.rest(); }
  // Goes on in a new range, which starts with the bytes of rest().
  void resume(QmSource source) { source_ = source; }

 private:
  // Bits 62 to 47 of `code_` line up with A. Below them come the bits read ahead, then a single 1
  // in place of the counter CT. When that 1 leaves the low half, four more bytes fit.
  static constexpr int kCodeShift = 47;

  // The conditional exchange and the renormalization. Returns 1 for an LPS.
  [[gnu::always_inline]] uint32_t exchange(uint32_t lps_size) {
    const uint64_t split = uint64_t{interval_} << kCodeShift;
    const bool upper = code_ >= split;
    const bool is_lps = upper != (interval_ < lps_size);
    code_ -= upper ? split : 0;
    interval_ = upper ? lps_size : interval_;

    const int shift = std::countl_zero(interval_) - 16;
    interval_ <<= shift;
    code_ <<= shift;
    if (static_cast<uint32_t>(code_) == 0) [[unlikely]] {
      refill();
    }
    set_fence();
    return is_lps ? 1 : 0;
  }

  [[gnu::always_inline]] void refill() {
    uint64_t bits = 1;
    while (bits >> 32 == 0) bits = bits << 8 | source_.read();
    const uint64_t marked = uint64_t{static_cast<uint32_t>(bits)} << 1 | 1;
    code_ = (code_ & (code_ - 1)) | marked << (std::countr_zero(code_) - 32);
  }

  void set_fence() {
    fence_ = std::max(static_cast<uint32_t>(code_ >> kCodeShift), kQmMinInterval - 1);
  }

  uint64_t code_ = uint64_t{1} << 62;  // C
  uint32_t interval_ = 0x10000;        // A
  // While A stays above this, a decision is an MPS and needs no renormalization: one test for both.
  uint32_t fence_ = kQmMinInterval - 1;
  QmSource source_;
};

}  // namespace stillcodec
