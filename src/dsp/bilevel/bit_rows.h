// One bit plane that grows downwards, and may forget the rows at its top.
#pragma once

#include <cstdint>

#include "base/memory.h"
#include "dsp/bilevel/bits.h"

namespace stillcodec::bilevel {

class BitRows {
 public:
  // Zeros on both sides of every row. They are the border of T.82 6.1.2, wide enough for a load
  // at the farthest adaptive pixel.
  static constexpr size_t kMargin = 32;

  // Leaves no rows.
  void reset(uint32_t width);

  // Makes open_row() a row of zeros. Earlier pointers to rows die.
  Status open(MemoryBudget& memory);
  // The row below the complete ones. Pixels from width() on must stay 0.
  [[nodiscard]] uint8_t* open_row() { return storage_.data() + position(height_); }
  void commit() { ++height_; }

  [[nodiscard]] const uint8_t* row(uint32_t y) const { return storage_.data() + position(y); }
  // Row y - distance of a picture that starts at row `top`, above which all is 0.
  [[nodiscard]] const uint8_t* above(uint32_t y, uint32_t distance, uint32_t top = 0) const {
    return y - top < distance ? storage_.data() + kMargin : row(y - distance);
  }

  // Releases all complete rows but the last `count`.
  void keep_last(uint32_t count);
  void truncate(uint32_t height);

  [[nodiscard]] size_t stride() const { return stride_; }
  [[nodiscard]] uint32_t width() const { return width_; }
  [[nodiscard]] uint32_t height() const { return height_; }

 private:
  // The storage has a margin, a blank row, and the rows from `first_` on.
  [[nodiscard]] size_t position(uint32_t y) const {
    return kMargin + (size_t{y - first_} + 1) * stride_;
  }

  Buffer<uint8_t> storage_;
  size_t stride_ = 0;
  uint32_t width_ = 0;
  uint32_t first_ = 0;
  uint32_t height_ = 0;
};

}  // namespace stillcodec::bilevel
