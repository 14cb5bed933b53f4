// A row as the list of its changing elements (T.6 2.2.2): white to black, black to white, and so
// on.
#pragma once

#include <cstdint>

#include "base/memory.h"

namespace stillcodec::fax {

// The row being coded and its reference row. Each list rises, strictly but for runs of length 0,
// and ends in kEndMarks times the width, so that b1 and b2 exist for either colour.
class Changes {
 public:
  static constexpr uint32_t kEndMarks = 3;
  static constexpr uint32_t kMaxEmptyRuns = 256;

  // The reference row starts white.
  Status start(uint32_t width, MemoryBudget& memory) {
    width_ = static_cast<int32_t>(width);
    const uint64_t capacity = uint64_t{width} + kMaxEmptyRuns + kEndMarks + 1;
    STILLCODEC_TRY(storage_.resize_uninitialized(memory, 2 * capacity));
    current_ = storage_.data() + 1;
    reference_ = current_ + capacity;
    current_[-1] = reference_[-1] = -1;
    close(0);
    swap();
    return {};
  }

  // Entry -1 of both is -1.
  [[nodiscard]] int32_t* current() const { return current_; }
  [[nodiscard]] const int32_t* reference() const { return reference_; }

  // Ends the current list after `count` changes, all less than the width.
  void close(uint32_t count) const {
    for (uint32_t i = 0; i < kEndMarks; ++i) current_[count + i] = width_;
  }
  void swap() { std::swap(current_, reference_); }

  void copy_reference(const Changes& other) {
    uint32_t count = 0;
    for (; other.reference_[count] < width_; ++count) current_[count] = other.reference_[count];
    close(count);
    swap();
  }

  // Of the reference row. `keep_edges` spares those at its first and its last pixel.
  void drop_empty_runs(bool keep_edges) {
    uint32_t count = 0;
    for (const int32_t* x = reference_; *x < width_; ++x) {
      const bool spared = keep_edges && (*x == 0 || *x == width_ - 1);
      if (*(current_ + count - 1) == *x && !spared) {
        --count;
      } else {
        current_[count++] = *x;
      }
    }
    close(count);
    swap();
  }

 private:
  Buffer<int32_t> storage_;
  int32_t* current_ = nullptr;
  int32_t* reference_ = nullptr;
  int32_t width_ = 0;
};

// The index of b1, the first change in the reference row that lies right of a0 and leaves its
// colour. `near` is the last index of b1, at which a0 may have had the other colour.
inline uint32_t find_b1(const int32_t* reference, uint32_t near, int32_t a0, uint32_t color) {
  auto index = static_cast<int32_t>(near - (near ^ color) % 2);
  // Whether one step is needed cannot be predicted, but a second is rare.
  index += reference[index] <= a0 ? 2 : 0;
  while (reference[index] <= a0) index += 2;
  return index;
}

}  // namespace stillcodec::fax
