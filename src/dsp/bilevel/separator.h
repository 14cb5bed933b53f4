// Splits the rows that an encoder is given into bit planes.
#pragma once

#include <cstdint>

#include "base/pixel_sink.h"

namespace stillcodec::bilevel {

// The input is packed bits, or grey or RGB with or without alpha. Colour counts by its luma, and
// what is transparent shows white paper.
struct Separator {
  PixelLayout layout;
  // One plane has a 1 for black. More hold the top bits of the grey level, the highest first.
  uint32_t planes = 1;
  bool gray_code = true;
  // For one plane: what is darker than this fraction of white becomes black.
  double threshold = 0.5;
  bool inverted = false;  // For one plane: a 1 for white instead.

  // Whether the layout can be split into that many planes.
  Status check() const;
  [[nodiscard]] size_t stride() const {
    return static_cast<size_t>(layout.row_bytes(layout.size.width));
  }
  // Writes one plane of an input row to `out`, and leaves only zeros after the width.
  void extract(const uint8_t* row, uint32_t plane, uint8_t* out) const;
};

}  // namespace stillcodec::bilevel
