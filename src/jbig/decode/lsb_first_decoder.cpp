#include "jbig/decode/lsb_first_decoder.h"

#include <array>

#include "dsp/bilevel/bits.h"

namespace stillcodec::jbig {

bool LsbFirstDecoder::is_plausible(Bytes start) {
  if (start.size() < kHeaderSize) return false;
  std::array<uint8_t, kHeaderSize> header{};
  bilevel::mirror_bytes(start.data(), header.size(), 0, header.data());
  return jbig::is_plausible(header);
}

Result<Progress> LsbFirstDecoder::advance(InputWindow& input) {
  const Bytes fresh = input.bytes().subspan(mirrored_.size());
  STILLCODEC_ASSIGN(const std::span<uint8_t> room, mirrored_.extend(fresh.size()));
  bilevel::mirror_bytes(fresh.data(), fresh.size(), 0, room.data());
  if (input.closed()) mirrored_.close();
  Result<Progress> progress = inner_.advance(mirrored_);
  input.consume(input.size() - mirrored_.size());
  return progress;
}

}  // namespace stillcodec::jbig
