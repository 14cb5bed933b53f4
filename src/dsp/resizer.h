// Resizes a picture a row at a time. Each input row is narrowed at once, and only as many narrowed
// rows are kept as one output row needs.
#pragma once

#include "base/geometry.h"
#include "base/memory.h"
#include "dsp/lanczos.h"
#include "dsp/resize_kernels.h"

namespace stillcodec::dsp {

class Resizer {
 public:
  explicit Resizer(MemoryBudget& memory) : memory_(memory) {}

  Status configure(PixelFormat format, const LanczosAxis& across, const LanczosAxis& down);

  // Starts on a part of the output, and gives the part of the input that it is made from.
  Rect start(const Rect& area);

  // To add the next row of that part, write it to input(), where each pixel has its place in the
  // whole row. Take all the rows that are ready before adding another.
  [[nodiscard]] uint8_t* input() { return input_.data(); }
  void add_row();

  [[nodiscard]] bool has_row() const {
    return next_output_ < area_.bottom() && down_.inputs_of(next_output_).end <= next_input_;
  }
  // Writes up to kResizePadding bytes past the row.
  void take_row(uint8_t* out);

  [[nodiscard]] uint32_t next_input() const { return next_input_; }
  [[nodiscard]] uint32_t next_output() const { return next_output_; }

 private:
  Status weigh_columns(const LanczosAxis& across);
  uint8_t* narrowed(uint32_t row) { return &ring_[row % ring_rows_ * ring_stride_]; }

  MemoryBudget& memory_;
  PixelFormat format_;
  ResizeKernels kernels_;
  LanczosAxis across_{0};
  LanczosAxis down_;

  uint32_t column_taps_ = 0;
  Buffer<uint32_t> first_columns_;
  Buffer<int16_t> column_weights_;
  Buffer<const uint8_t*> rows_;
  Buffer<int16_t> row_weights_;

  Buffer<uint8_t> input_;
  Buffer<uint8_t> ring_;
  uint32_t ring_rows_ = 0;
  size_t ring_stride_ = 0;

  Rect area_;
  uint32_t next_input_ = 0;
  uint32_t next_output_ = 0;
};

}  // namespace stillcodec::dsp
