#include "dsp/bilevel/bit_rows.h"

#include <algorithm>

namespace stillcodec::bilevel {

void BitRows::reset(uint32_t width) {
  storage_.clear();
  stride_ = padded_bytes(width) + kMargin;
  width_ = width;
  first_ = 0;
  height_ = 0;
}

Status BitRows::open(MemoryBudget& memory) {
  storage_.truncate(position(height_));
  return storage_.resize(memory, kMargin + (uint64_t{height_ - first_} + 2) * stride_);
}

void BitRows::keep_last(uint32_t count) {
  if (height_ - first_ <= count) return;
  const size_t from = position(height_ - count);
  first_ = height_ - count;
  const size_t to = position(first_);
  std::memmove(storage_.data() + to, storage_.data() + from, storage_.size() - from);
  storage_.truncate(storage_.size() - (from - to));
}

void BitRows::truncate(uint32_t height) {
  height_ = std::min(height_, height);
  first_ = std::min(first_, height_);
}

}  // namespace stillcodec::bilevel
