#include "tiff/decode/lzw.h"

#include <algorithm>

#include "base/simd.h"

namespace stillcodec::tiff {
namespace {

constexpr uint32_t kClear = 256;
constexpr uint32_t kFirstFree = 258;  // After the code that ends the data.
constexpr uint32_t kLeastWidth = 9;
constexpr uint32_t kMostWidth = 12;

}  // namespace

Lzw::Lzw() {
  for (uint32_t i = 0; i < kClear; ++i) {
    literals_[i] = static_cast<uint8_t>(i);
    table_[i] = {&literals_[i], 1};
  }
}

// Data starts with a clear code, which shows the order of the bits.
Expansion Lzw::expand(Bytes in, std::span<uint8_t> out) {
  const bool is_old = in.size() >= 2 && in[0] == 0 && (in[1] & 1) != 0;
  return is_old ? run<true>(in, out) : run<false>(in, out);
}

// The old variant packs its codes from the lowest bit, and widens them one code later.
template <bool kIsOld>
Expansion Lzw::run(Bytes in, std::span<uint8_t> out) {
  const uint8_t* next_byte = in.data();
  const uint8_t* const in_end = next_byte + in.size();
  uint32_t used_bits = 0;  // Of the next byte.
  uint8_t* to = out.data();
  uint8_t* const out_end = to + out.size();
  Entry* const table = table_.data();
  uint32_t width = kLeastWidth;
  uint32_t entries = kFirstFree;

  while (to < out_end) {
    const uint32_t window = kIsOld ? next_byte[0] | next_byte[1] << 8 | next_byte[2] << 16
                                   : next_byte[0] << 16 | next_byte[1] << 8 | next_byte[2];
    const uint32_t code =
        window >> (kIsOld ? used_bits : 24 - used_bits - width) & ((1U << width) - 1);
    used_bits += width;
    if (next_byte + (used_bits + 7) / 8 > in_end) break;
    next_byte += used_bits / 8;
    used_bits %= 8;
    if (code - kClear < 2 || code >= entries) [[unlikely]] {
      if (code != kClear) return {static_cast<size_t>(to - out.data()), code >= entries};
      width = kLeastWidth;
      entries = kFirstFree;
      continue;
    }

    const uint8_t* const from = table[code].start;
    const auto length = std::min<size_t>(table[code].length, out_end - to);
    wasm_v128_store(to, wasm_v128_load(from));
    for (size_t done = 16; done < length; done += 16) {
      wasm_v128_store(to + done, wasm_v128_load(from + done));
    }
    // The newest entry ends in the byte that has only just been written.
    to[length - 1] = from[length - 1];
    // The next entry is this string and the first byte of the one that follows it.
    table[entries] = {to, static_cast<uint32_t>(length + 1)};
    to += length;
    entries += entries < 1U << kMostWidth ? 1 : 0;
    width += entries == (1U << width) + (kIsOld ? 1 : 0) && width < kMostWidth ? 1 : 0;
  }
  return {static_cast<size_t>(to - out.data())};
}

}  // namespace stillcodec::tiff
