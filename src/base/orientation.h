// The eight ways to turn and mirror a picture, numbered as in EXIF.
#pragma once

#include <cstdint>

#include "base/geometry.h"

namespace stillcodec {

// Stored to upright: mirror the stored axes as flagged, then swap them if transposed.
struct Orientation {
  uint8_t number = 1;  // 1 to 8.

  [[nodiscard]] constexpr bool mirrors_x() const {
    return number == 2 || number == 3 || number >= 7;
  }
  [[nodiscard]] constexpr bool mirrors_y() const {
    return number == 3 || number == 4 || number == 6 || number == 7;
  }
  [[nodiscard]] constexpr bool transposes() const { return number >= 5; }

  constexpr bool operator==(const Orientation&) const = default;

  // This turn, and then `next`.
  [[nodiscard]] constexpr Orientation then(Orientation next) const {
    const bool x = mirrors_x() != (transposes() ? next.mirrors_y() : next.mirrors_x());
    const bool y = mirrors_y() != (transposes() ? next.mirrors_x() : next.mirrors_y());
    Orientation both{static_cast<uint8_t>(transposes() != next.transposes() ? 5 : 1)};
    while (both.mirrors_x() != x || both.mirrors_y() != y) ++both.number;
    return both;
  }
  // All but the two quarter turns undo themselves.
  [[nodiscard]] constexpr Orientation inverse() const {
    return {static_cast<uint8_t>(number == 6 ? 8 : number == 8 ? 6 : number)};
  }

  [[nodiscard]] constexpr Size upright(Size stored) const {
    return transposes() ? Size{stored.height, stored.width} : stored;
  }
  // Both take the size of the stored picture and a rectangle inside the picture.
  [[nodiscard]] constexpr Rect to_upright(const Rect& rect, Size stored) const {
    return transposed(mirrored(rect, stored));
  }
  [[nodiscard]] constexpr Rect to_stored(const Rect& rect, Size stored) const {
    return mirrored(transposed(rect), stored);
  }

 private:
  [[nodiscard]] constexpr Rect mirrored(Rect rect, Size stored) const {
    if (mirrors_x()) rect.x = stored.width - rect.right();
    if (mirrors_y()) rect.y = stored.height - rect.bottom();
    return rect;
  }
  [[nodiscard]] constexpr Rect transposed(const Rect& rect) const {
    return transposes() ? Rect{rect.y, rect.x, rect.height, rect.width} : rect;
  }
};

}  // namespace stillcodec
