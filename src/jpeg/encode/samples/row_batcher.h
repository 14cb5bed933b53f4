// Regroups rows into bands of one height. Rows that already make a band are not copied.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "base/memory.h"

namespace stillcodec::jpeg::encode {

class RowBatcher {
 public:
  RowBatcher() = default;
  RowBatcher(size_t row_bytes, uint32_t band_height, uint32_t height)
      : row_bytes_(row_bytes), band_height_(band_height), height_(height) {}

  // Calls `use(pixels, top, count)` for each band that these rows complete.
  Status add(MemoryBudget& memory, const uint8_t* rows, uint32_t count, auto use) {
    while (count != 0) {
      const uint32_t wanted = std::min(band_height_, height_ - top_);
      const uint32_t taken = std::min(count, wanted - held_count_);
      const uint8_t* band = rows;
      if (taken != wanted) {
        STILLCODEC_TRY(held_.resize_uninitialized(memory, uint64_t{row_bytes_} * wanted));
        std::copy_n(rows, taken * row_bytes_, &held_[held_count_ * row_bytes_]);
        band = held_.data();
      }
      rows += taken * row_bytes_;
      count -= taken;
      held_count_ += taken;
      if (held_count_ != wanted) break;
      STILLCODEC_TRY(use(band, top_, wanted));
      top_ += std::exchange(held_count_, 0);
    }
    return {};
  }

  [[nodiscard]] size_t row_bytes() const { return row_bytes_; }

 private:
  size_t row_bytes_ = 0;
  uint32_t band_height_ = 0;
  uint32_t height_ = 0;
  uint32_t top_ = 0;
  Buffer<uint8_t> held_;
  uint32_t held_count_ = 0;
};

}  // namespace stillcodec::jpeg::encode
