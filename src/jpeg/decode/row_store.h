// The rows of a component, which take memory only once a scan reaches them.
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/memory.h"

namespace stillcodec::jpeg {

struct RowPlan {
  // Rows that are sure to come, or 0. Their memory is checked and reserved at once.
  uint32_t expected = 0;
  // If not 0, only this many of the latest rows are kept.
  uint32_t ring = 0;

  [[nodiscard]] uint32_t reserved() const { return ring != 0 ? ring : expected; }
};

template <typename T>
class RowStore {
 public:
  // Only samples have a `blank` other than zero.
  Status configure(MemoryBudget& memory, uint32_t width, RowPlan plan, T blank = {}) {
    blank_ = blank;
    memory_ = &memory;
    width_ = width;
    ring_ = plan.ring;
    reached_ = 0;
    return items_.reserve(memory, uint64_t{width} * plan.reserved());
  }

  // Makes the rows above `end` exist. New ones are blank.
  Status reach(uint32_t end) {
    if (end <= reached_) return {};
    STILLCODEC_TRY(
        items_.resize_uninitialized(*memory_, uint64_t{width_} * (ring_ != 0 ? ring_ : end)));
    for (; reached_ < end; ++reached_) {
      if constexpr (std::is_same_v<T, uint16_t>) {
        std::fill_n(row(reached_), width_, blank_);
      } else {
        std::memset(static_cast<void*>(row(reached_)), 0, width_ * sizeof(T));
      }
    }
    return {};
  }

  [[nodiscard]] bool configured() const { return memory_ != nullptr; }
  [[nodiscard]] uint32_t width() const { return width_; }
  [[nodiscard]] uint32_t reached() const { return reached_; }
  [[nodiscard]] T* row(uint32_t y) { return items_.data() + index(y); }
  [[nodiscard]] const T* row(uint32_t y) const { return items_.data() + index(y); }

 private:
  [[nodiscard]] size_t index(uint32_t y) const {
    return size_t{ring_ != 0 ? y % ring_ : y} * width_;
  }

  Buffer<T> items_;
  MemoryBudget* memory_ = nullptr;
  uint32_t width_ = 0;
  uint32_t ring_ = 0;
  uint32_t reached_ = 0;
  T blank_{};
};

}  // namespace stillcodec::jpeg
