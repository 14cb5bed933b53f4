#include "entropy/huffman_lookup.h"

#include <algorithm>

namespace stillcodec {
namespace {

// The value of a symbol is `base` plus its extra bits, which EXTEND (T.81 Figure F.12) may apply
// to.
struct Meaning {
  uint8_t step = HuffmanLookup::kInvalid;
  uint32_t extra_bits = 0;
  uint32_t base = 0;
  bool extended = false;
};

Meaning meaning_of(uint32_t symbol, HuffmanLookup::Alphabet alphabet) {
  using Alphabet = HuffmanLookup::Alphabet;
  if (alphabet == Alphabet::ac) {
    const uint32_t run = symbol >> 4;
    const uint32_t size = symbol & 15;
    if (size == 0 && run < 15) return {HuffmanLookup::kEndOfBand, run, 1U << run};
    return {static_cast<uint8_t>(run + 1), size, 0, true};
  }
  if (symbol < 16) return {0, symbol, 0, true};
  if (symbol == 16 && alphabet == Alphabet::lossless) return {HuffmanLookup::kWidest, 0, 32768};
  if (symbol == 16 && alphabet == Alphabet::cornell) return {0, 16, 0, true};
  if (symbol == 0x15 && alphabet == Alphabet::dc) return {HuffmanLookup::kScaleChange, 5};
  return {};
}

// As operator==, which goes a byte at a time. That shows in the time of a small picture.
bool is_same(const HuffmanSpec& a, const HuffmanSpec& b) {
  const auto differences = [](const uint8_t& one, const uint8_t& other) {
    return wasm_v128_xor(wasm_v128_load(&one), wasm_v128_load(&other));
  };
  v128_t any = differences(a.counts[0], b.counts[0]);
  for (size_t i = 0; i < a.symbols.size(); i += 16) {
    any = wasm_v128_or(any, differences(a.symbols[i], b.symbols[i]));
  }
  return !wasm_v128_any_true(any);
}

}  // namespace

void HuffmanLookup::build(const HuffmanSpec& spec, Alphabet alphabet) {
  if (version_ != 0 && alphabet == alphabet_ && is_same(spec, spec_)) return;
  ++version_;
  spec_ = spec;
  alphabet_ = alphabet;
  quick_.fill({0, kLong, 0});
  by_code_[kNoCode].fill({1, kInvalid, 0});
  shortest_ = 1;

  uint32_t code = 0;
  uint32_t index = 0;
  for (uint32_t length = 1; length <= 16; ++length, code <<= 1) {
    first_index_[length] = static_cast<uint8_t>(index - code);
    for (uint32_t n = spec.counts[length - 1]; n != 0; --n, ++code, ++index) {
      const Meaning meaning = meaning_of(spec.symbols[index], alphabet);
      const auto total = static_cast<uint8_t>(length + meaning.extra_bits);
      const uint32_t offset = meaning.base - (code << meaning.extra_bits);
      const uint32_t negative = meaning.extended ? (1U << meaning.extra_bits) - 1 : 0;
      by_code_[index] = {{{total, meaning.step, static_cast<uint16_t>(offset - negative)},
                          {total, meaning.step, static_cast<uint16_t>(offset)}}};
      codes_[index] = {static_cast<uint16_t>(code), static_cast<uint8_t>(length),
                       static_cast<uint8_t>(index)};
      add_quick(code, length, by_code_[index]);
    }
    shortest_ += code == 0 ? 1 : 0;
    last_code_[length - 1] = static_cast<int16_t>(((code << (16 - length)) - 1) ^ 0x8000);
  }
  code_count_ = index;
}

void HuffmanLookup::add_quick(uint32_t code, uint32_t length, const std::array<Entry, 2>& signs) {
  if (length >= kQuickBits) return;
  const size_t half = size_t{1} << (kQuickBits - length - 1);
  std::fill_n(&quick_[2 * half * code], half, signs[0]);
  std::fill_n(&quick_[2 * half * code + half], half, signs[1]);
}

}  // namespace stillcodec
