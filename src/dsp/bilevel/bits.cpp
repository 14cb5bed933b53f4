#include "dsp/bilevel/bits.h"

#include "base/simd.h"

namespace stillcodec::bilevel {
namespace {

v128_t mirror(v128_t bytes) {
  const v128_t low = wasm_i8x16_make(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15);
  const v128_t nibble = wasm_i8x16_splat(0x0F);
  const v128_t from_low = wasm_i8x16_swizzle(low, wasm_v128_and(bytes, nibble));
  const v128_t from_high = wasm_i8x16_swizzle(low, wasm_v128_and(wasm_u16x8_shr(bytes, 4), nibble));
  return wasm_v128_or(wasm_i16x8_shl(from_low, 4), from_high);
}

uint32_t mirror_byte(uint32_t byte) {
  byte = (byte & 0x0F) << 4 | byte >> 4;
  byte = (byte & 0x33) << 2 | (byte >> 2 & 0x33);
  return (byte & 0x55) << 1 | (byte >> 1 & 0x55);
}

}  // namespace

void fill_between_changes(uint8_t* row, uint32_t width) {
  uint64_t before = 0;  // The last pixel so far, in every bit.
  for (uint32_t x = 0; x <= width; x += 64) {
    uint64_t pixels = load_pixels(row, static_cast<int32_t>(x));
    for (int shift = 1; shift < 64; shift *= 2) pixels ^= pixels << shift;
    pixels ^= before;
    before = 0 - (pixels >> 63);
    if (width - x < 64) pixels &= ~(~uint64_t{0} << (width - x));
    store_pixels(row, x, pixels);
  }
}

void mirror_bytes(const uint8_t* in, size_t count, uint8_t flip, uint8_t* out) {
  const v128_t flips = wasm_i8x16_splat(static_cast<int8_t>(flip));
  size_t i = 0;
#pragma GCC unroll 1
  for (; i + 16 <= count; i += 16) {
    wasm_v128_store(out + i, wasm_v128_xor(mirror(wasm_v128_load(in + i)), flips));
  }
#pragma GCC unroll 1
  for (; i < count; ++i) out[i] = static_cast<uint8_t>(mirror_byte(in[i]) ^ flip);
}

void expand_to_rgba(const uint8_t* row, uint32_t width, uint8_t flip, uint8_t* out) {
  const v128_t bits = wasm_i32x4_make(1, 2, 4, 8);
  const v128_t alpha = wasm_i32x4_splat(-0x1000000);
  const int32_t white = flip == 0 ? 0xFFFF : 0;
#pragma GCC unroll 1
  for (uint32_t x = 0; x < width; x += 16) {
    v128_t whites = wasm_i32x4_splat((row[x / 8] | row[x / 8 + 1] << 8) ^ white);
    for (int quarter = 0; quarter < 4; ++quarter, out += 16) {
      wasm_v128_store(out, wasm_v128_or(wasm_i32x4_eq(wasm_v128_and(whites, bits), bits), alpha));
      whites = wasm_u32x4_shr(whites, 4);
    }
  }
}

}  // namespace stillcodec::bilevel
