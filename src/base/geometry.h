// Sizes, rectangles and the rounding that goes with them.
#pragma once

#include <algorithm>
#include <cstdint>

namespace stillcodec {

// Rounds up, and cannot overflow.
constexpr uint32_t ceil_div(uint32_t value, uint32_t divisor) {
  return value / divisor + (value % divisor != 0 ? 1 : 0);
}

constexpr uint32_t round_up(uint32_t value, uint32_t step) { return ceil_div(value, step) * step; }

struct Size {
  uint32_t width = 0;
  uint32_t height = 0;

  [[nodiscard]] constexpr uint64_t area() const { return uint64_t{width} * height; }
  constexpr bool operator==(const Size&) const = default;
};

// Whoever makes one from a file's numbers checks that right() and bottom() fit 32 bits.
struct Rect {
  uint32_t x = 0;
  uint32_t y = 0;
  uint32_t width = 0;
  uint32_t height = 0;

  static constexpr Rect of(Size size) { return {0, 0, size.width, size.height}; }
  static constexpr Rect between(uint32_t left, uint32_t top, uint32_t right, uint32_t bottom) {
    return left < right && top < bottom ? Rect{left, top, right - left, bottom - top} : Rect{};
  }

  [[nodiscard]] constexpr uint32_t right() const { return x + width; }
  [[nodiscard]] constexpr uint32_t bottom() const { return y + height; }
  [[nodiscard]] constexpr Size size() const { return {width, height}; }
  [[nodiscard]] constexpr bool empty() const { return width == 0 || height == 0; }
  constexpr bool operator==(const Rect&) const = default;
};

constexpr Rect intersect(const Rect& a, const Rect& b) {
  return Rect::between(std::max(a.x, b.x), std::max(a.y, b.y), std::min(a.right(), b.right()),
                       std::min(a.bottom(), b.bottom()));
}

// The smallest rectangle that holds both.
constexpr Rect unite(const Rect& a, const Rect& b) {
  if (a.empty()) return b;
  if (b.empty()) return a;
  return Rect::between(std::min(a.x, b.x), std::min(a.y, b.y), std::max(a.right(), b.right()),
                       std::max(a.bottom(), b.bottom()));
}

}  // namespace stillcodec
