#include "entropy/qm_encoder.h"

namespace stillcodec {

void QmOutput::put(uint64_t word) {
  bool carry = word >> 32 != 0;
  for (int shift = 24; shift >= 0; shift -= 8) {
    const auto byte = static_cast<uint8_t>(word >> shift);
    // A 0xFF that comes with a carry may be held: the interval is too small for a second carry.
    if (byte == 0xFF && !carry) {
      ++stacked_;
    } else {
      release(carry);
      held_ = byte;
      carry = false;
    }
  }
}

void QmOutput::finish() {
  release(false);
  held_ = -1;
  zeros_ = 0;
}

void QmOutput::release(bool carry) {
  if (held_ >= 0) write(held_ + (carry ? 1 : 0));
  for (; stacked_ != 0; --stacked_) write(carry ? 0 : 0xFF);
}

void QmOutput::write(uint32_t byte) {
  if (byte == 0) {
    ++zeros_;
    return;
  }
  for (; zeros_ != 0; --zeros_) writer_.u8(0);
  writer_.u8(byte);
  if (byte == 0xFF) writer_.u8(0);
}

}  // namespace stillcodec
