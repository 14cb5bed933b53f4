#include "jpeg/decode/scan/arithmetic.h"

namespace stillcodec::jpeg {

// The zeros after the end are part of the range, so that the position shows how far it overran.
QmSource ArithmeticInput::source() const {
  const Bytes window(segment_->origin(),
                     segment_->size() + (segment_->ended() ? CodedSegment::kZeros : 0));
  return QmSource(window.subspan(segment_->position() / 8), QmSource::Stuffing::removed);
}

[[gnu::noinline]] uint32_t ArithmeticInput::decode(QmContext& context) {
  return coder.decode(context);
}

[[gnu::noinline]] uint32_t ArithmeticInput::decode_even() { return coder.decode_even(); }

[[gnu::noinline]] std::optional<int32_t> ArithmeticInput::decode_difference(QmContext* s0,
                                                                            QmContext* x1) {
  if (decode(s0[0]) == 0) return 0;
  const uint32_t negative = decode(s0[1]);
  int32_t value = 1;
  if (decode(s0[2 + negative]) != 0) {
    const uint32_t magnitude = decode_magnitude(coder, x1, 1);
    if (magnitude == 0) return std::nullopt;
    value += static_cast<int32_t>(magnitude);
  }
  return negative != 0 ? -value : value;
}

}  // namespace stillcodec::jpeg
