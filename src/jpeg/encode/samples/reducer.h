// Halves a stream of pixel rows each way, for the next level of a pyramid. The filter is
// Catmull-Rom's cubic over 8 x 8 pixels: as sharp as a 2 x 2 average, with far less aliasing.
#pragma once

#include <cstddef>
#include <cstdint>

#include "base/memory.h"
#include "base/pixel_sink.h"

namespace stillcodec::jpeg::encode {

class Reducer {
 public:
  Status start(MemoryBudget& memory, const PixelLayout& input);

  // After each push(), call pop() until it gives null. Its row lasts until the next call.
  void push(const uint8_t* row);
  const uint8_t* pop();

 private:
  template <typename Sample>
  void filter_down();
  template <typename Sample>
  void filter_across();

  PixelLayout input_;
  size_t row_bytes_ = 0;
  Buffer<uint8_t> ring_;  // The last 8 rows.
  Buffer<int32_t> sums_;  // One row filtered vertically, with its ends repeated.
  Buffer<uint8_t> result_;
  uint32_t pushed_ = 0;
  uint32_t popped_ = 0;
};

}  // namespace stillcodec::jpeg::encode
