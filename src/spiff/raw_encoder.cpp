#include "spiff/raw_encoder.h"

#include <cstring>

namespace stillcodec::spiff {

uint32_t RawEncoder::sample(const uint8_t* row, size_t index) const {
  if (layout_.bit_depth == 1) return row[index / 8] >> (7 - index % 8) & 1;
  if (layout_.bit_depth <= 8) return row[index];
  uint16_t wide = 0;
  std::memcpy(&wide, row + 2 * index, sizeof(wide));
  return wide;
}

Status RawEncoder::write_rows(Bytes rows, uint32_t count) {
  const auto stride = static_cast<size_t>(layout_.row_bytes(layout_.size.width));
  for (size_t y = 0; y < count; ++y) {
    uint32_t bits = 0;
    uint32_t held = 0;
    for (size_t x = 0; x < layout_.size.width; ++x) {
      for (size_t c = 0; c < components_; ++c) {
        bits = bits << layout_.bit_depth | sample(&rows[y * stride], x * layout_.channels + c);
        for (held += layout_.bit_depth; held >= 8; held -= 8) out_.u8(bits >> (held - 8));
      }
    }
    if (held != 0) out_.u8(bits << (8 - held));
  }
  return out_.status();
}

}  // namespace stillcodec::spiff
