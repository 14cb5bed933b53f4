#include "entropy/stuffed_bit_writer.h"

#include <algorithm>

#include "base/simd.h"

namespace stillcodec {

void StuffedBitWriter::emit(uint32_t byte_count) {
  uint8_t* const start = out_.reserve(2 * size_t{byte_count} + 16);
  if (start == nullptr) return;
  uint8_t* next = start;
  const uint32_t* words = &words_[1];
  for (uint32_t done = 0; done < byte_count; done += 16, words += 4) {
    const v128_t loaded = wasm_v128_load(words);
    const uint32_t count = std::min(byte_count - done, 16U);
    if (!wasm_v128_any_true(wasm_i8x16_eq(loaded, wasm_i8x16_splat(-1)))) {
      wasm_v128_store(next, wasm_i8x16_shuffle(loaded, loaded, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8,
                                               15, 14, 13, 12));
      next += count;
      continue;
    }
    for (uint32_t i = 0; i < count; ++i) {
      const auto byte = static_cast<uint8_t>(words[i / 4] >> (24 - i % 4 * 8));
      next[0] = byte;
      next[1] = 0;
      next += byte == 0xFF ? 2 : 1;
    }
  }
  out_.commit(static_cast<size_t>(next - start));
}

}  // namespace stillcodec
