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
  v128_t carried = wasm_i64x2_splat(0);
  uint32_t x = 0;
  for (; x + 128 <= width; x += 128) {
    v128_t pixels = wasm_v128_load(row + x / 8);
#pragma GCC unroll 6
    for (int shift = 1; shift < 64; shift *= 2)
      pixels = wasm_v128_xor(pixels, wasm_i64x2_shl(pixels, shift));
    // Each half is inverted if an odd number of changes come before it.
    const v128_t odd = wasm_i32x4_shr(pixels, 31);
    const v128_t first = wasm_i32x4_shuffle(odd, odd, 1, 1, 1, 1);
    const v128_t before_second = wasm_v128_and(first, wasm_i64x2_make(0, -1));
    wasm_v128_store(row + x / 8, wasm_v128_xor(pixels, wasm_v128_xor(carried, before_second)));
    carried =
        wasm_v128_xor(carried, wasm_v128_xor(first, wasm_i32x4_shuffle(odd, odd, 3, 3, 3, 3)));
  }
  uint64_t before = wasm_i64x2_extract_lane(carried, 0);  // The last pixel so far, in every bit.
  for (; x <= width; x += 64) {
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
  if (count < 16) {
#pragma GCC unroll 1
    for (size_t i = 0; i < count; ++i) out[i] = static_cast<uint8_t>(mirror_byte(in[i]) ^ flip);
    return;
  }
  // The last vector overlaps the one before. It is loaded first, as `out` may be `in`.
  const v128_t last = wasm_v128_load(in + count - 16);
#pragma GCC unroll 1
  for (size_t i = 0; i + 16 < count; i += 16) {
    wasm_v128_store(out + i, wasm_v128_xor(mirror(wasm_v128_load(in + i)), flips));
  }
  wasm_v128_store(out + count - 16, wasm_v128_xor(mirror(last), flips));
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
