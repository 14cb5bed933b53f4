#include "jpeg/metadata/md5.h"

#include <bit>
#include <cmath>

namespace stillcodec::jpeg {
namespace {

using State = std::array<uint32_t, 4>;

// RFC 1321 3.4: four rounds of sixteen steps.
void add_block(const std::array<uint32_t, 16>& words, const std::array<uint32_t, 64>& sines,
               State& state) {
  constexpr std::array<uint8_t, 16> kRotations{7, 12, 17, 22, 5, 9,  14, 20,
                                               4, 11, 16, 23, 6, 10, 15, 21};
  auto [a, b, c, d] = state;
  for (uint32_t step = 0; step < 64; ++step) {
    const uint32_t round = step / 16;
    const State mixes{(b & c) | (~b & d), (b & d) | (c & ~d), b ^ c ^ d, c ^ (b | ~d)};
    const State places{step, 5 * step + 1, 3 * step + 5, 7 * step};
    const uint32_t sum = a + mixes[round] + words[places[round] % 16] + sines[step];
    a = std::exchange(d, std::exchange(c, b));
    b += std::rotl(sum, kRotations[4 * round + step % 4]);
  }
  state = {state[0] + a, state[1] + b, state[2] + c, state[3] + d};
}

}  // namespace

std::array<char, 32> md5_of(Bytes message) {
  std::array<uint32_t, 64> sines{};
  for (size_t i = 0; i < 64; ++i) {
    sines[i] = static_cast<uint32_t>(std::abs(std::sin(static_cast<double>(i + 1))) * 0x1p32);
  }
  // The message is followed by a 1 bit, zeros, and its length in bits, which ends a block.
  const uint64_t size = message.size();
  const uint64_t padded = (size + 8) / 64 * 64 + 64;
  const auto byte_at = [&](uint64_t at) -> uint32_t {
    if (at < size) return message[static_cast<size_t>(at)];
    if (at >= padded - 8) return 8 * size >> 8 * (at % 8) & 0xFF;
    return at == size ? 0x80 : 0;
  };
  State state{0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476};
  for (uint64_t start = 0; start < padded; start += 64) {
    std::array<uint32_t, 16> words{};
    for (size_t i = 0; i < 64; ++i) words[i / 4] |= byte_at(start + i) << 8 * (i % 4);
    add_block(words, sines, state);
  }
  std::array<char, 32> digest{};
  for (size_t i = 0; i < 32; ++i) {
    digest[i] = "0123456789ABCDEF"[state[i / 8] >> 4 * (i % 8 ^ 1) & 15];
  }
  return digest;
}

}  // namespace stillcodec::jpeg
