// A tone curve for each channel, held as a table and followed in straight lines between its points.
#pragma once

#include "color/pipeline.h"

namespace stillcodec::color {

class Curves final : public Step {
 public:
  // So many points follow any function that a profile can name to within 1 in 50,000 or so. Every
  // 8-bit value falls on one of them.
  static constexpr uint32_t kFinePoints = 255 * 8 + 1;

  explicit Curves(MemoryBudget& memory) : memory_(memory) {}

  // The curve of the next channel, of up to four: `count` points, at least 2, at equal distances
  // from 0 to 1. `value_at` takes the number of a point.
  Status add(uint32_t count, auto value_at) {
    const size_t first = points_.size();
    STILLCODEC_TRY(points_.resize_uninitialized(memory_, uint64_t{first} + count + 1));
    for (uint32_t i = 0; i < count; ++i) points_[first + i] = value_at(i);
    points_[first + count] = points_[first + count - 1];
    note_channel(first, count);
    return {};
  }

  // Gives the next channel the curve of the last.
  void repeat();

  [[nodiscard]] bool changes_values() const { return changes_values_; }
  void apply(std::span<Color> colors) const override;

 private:
  void note_channel(size_t first, uint32_t count);

  MemoryBudget& memory_;
  Buffer<float> points_;  // Each curve has its last point twice.
  size_t channels_ = 0;
  std::array<uint32_t, 4> first_point_{};
  Color last_point_;  // Counted from the first.
  bool changes_values_ = false;
};

}  // namespace stillcodec::color
