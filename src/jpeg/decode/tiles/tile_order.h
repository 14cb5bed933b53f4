// Follows the tiles of one level, which must fill it in raster order (T.84 E.2).
#pragma once

#include <array>

#include "base/geometry.h"

namespace stillcodec::jpeg {

class TileOrder {
 public:
  using Gaps = std::array<Rect, 3>;

  struct Arrival {
    Gaps gaps;               // What was passed over to get to the tile.
    bool misplaced = false;  // It overlaps earlier tiles, or does not match its row.
  };

  TileOrder() = default;
  explicit TileOrder(Size level) : level_(level) {}

  // `tile` is inside the level.
  Arrival add(const Rect& tile) {
    Arrival arrival;
    if (tile.y >= row_.bottom()) {
      arrival.gaps = {rest_of_row(), Rect::between(0, row_.bottom(), level_.width, tile.y),
                      Rect::between(0, tile.y, tile.x, tile.bottom())};
      row_ = {0, tile.y, tile.right(), tile.height};
    } else if (tile.y == row_.y && tile.right() > row_.width) {
      arrival.gaps = {
          Rect::between(row_.width, row_.y, tile.x, row_.bottom()),
          Rect::between(std::max(tile.x, row_.width), tile.bottom(), tile.right(), row_.bottom())};
      arrival.misplaced = tile.x < row_.width || tile.height != row_.height;
      row_.width = tile.right();
    } else {
      arrival.misplaced = true;
    }
    return arrival;
  }

  // What no tile has come to.
  [[nodiscard]] Gaps rest() const {
    return {rest_of_row(), Rect::between(0, row_.bottom(), level_.width, level_.height)};
  }
  // The part of the current row that has its tiles.
  [[nodiscard]] const Rect& row() const { return row_; }

 private:
  [[nodiscard]] Rect rest_of_row() const {
    return Rect::between(row_.width, row_.y, level_.width, row_.bottom());
  }

  Size level_;
  Rect row_;
};

}  // namespace stillcodec::jpeg
