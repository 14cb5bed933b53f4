// Rows of one-bit pixels as the bi-level codecs keep them: pixel x is bit x % 8 of byte x / 8.
// That is the reverse of PBM, and lets one little-endian load give the pixels from any x on.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace stillcodec::bilevel {

static_assert(std::endian::native == std::endian::little);

// So that a column, and a column plus any offset, fits a signed 32-bit number.
inline constexpr uint32_t kMaxWidth = 1U << 30;

// At least 57 pixels, with that of column `x` in bit 0.
inline uint64_t load_pixels(const uint8_t* row, int32_t x) {
  uint64_t word = 0;
  std::memcpy(&word, row + (x >> 3), sizeof word);
  return word >> (x & 7);
}

// `x` is a multiple of 8.
template <typename Word>
void store_pixels(uint8_t* row, uint32_t x, Word pixels) {
  std::memcpy(row + x / 8, &pixels, sizeof pixels);
}

// The bytes in a row that is handled 64 pixels at a time, with room for a change at `width`.
constexpr size_t padded_bytes(uint32_t width) { return (size_t{width} / 64 + 1) * 8; }

inline bool same_pixels(const uint8_t* a, const uint8_t* b, uint32_t width) {
  uint64_t differences = 0;
  for (int32_t x = 0; x < static_cast<int32_t>(width) && differences == 0; x += 64) {
    differences = load_pixels(a, x) ^ load_pixels(b, x);
  }
  return differences == 0;
}

// Calls visit(x) for each pixel of [begin, end) that differs from the one before it, in order.
// The pixel before `begin` counts as 0.
void for_each_change(const uint8_t* row, uint32_t begin, uint32_t end, auto visit) {
  uint64_t before = 0;
  for (uint32_t x = begin & ~63U; x < end; x += 64) {
    uint64_t pixels = load_pixels(row, static_cast<int32_t>(x));
    if (x < begin) pixels &= ~uint64_t{0} << (begin - x);
    uint64_t changes = pixels ^ (pixels << 1 | before);
    before = pixels >> 63;
    if (end - x < 64) changes &= ~(~uint64_t{0} << (end - x));
    for (; changes != 0; changes &= changes - 1) visit(x + std::countr_zero(changes));
  }
}

inline void toggle_pixel(uint8_t* row, uint32_t x) { row[x / 8] ^= 1U << (x % 8); }

// Turns a row with a 1 at each change into its pixels, with zeros from `width` on.
void fill_between_changes(uint8_t* row, uint32_t width);

// Mirrors each byte, which converts to and from PBM's order, and XORs it with `flip`.
void mirror_bytes(const uint8_t* in, size_t count, uint8_t flip, uint8_t* out);

// Opaque black for each 1 and white for each 0, after an XOR with `flip`.
// Writes `width` pixels rounded up to a multiple of 16.
void expand_to_rgba(const uint8_t* row, uint32_t width, uint8_t flip, uint8_t* out);

}  // namespace stillcodec::bilevel
