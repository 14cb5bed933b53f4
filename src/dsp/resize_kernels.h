// The two passes of a resize: along a row, and then down the rows that the first pass has made.
#pragma once

#include <cstdint>
#include <span>

#include "base/pixel_format.h"

namespace stillcodec::dsp {

// Kernels may read and write this many bytes past the end of any row.
inline constexpr size_t kResizePadding = 64;

// Output x is the sum of `taps` pixels from `first[x]` on, with the weights from `x * taps` on.
struct ColumnFilter {
  std::span<const uint32_t> first;
  const int16_t* weights = nullptr;
  uint32_t taps = 0;  // A multiple of ResizeKernels::tap_multiple.
};

// Output sample i is the sum of sample i of each row, times the row's weight.
struct RowFilter {
  std::span<const uint8_t* const> rows;  // An even number.
  const int16_t* weights = nullptr;
};

struct ResizeKernels {
  // Between the passes, samples keep a fraction and may lie outside their range.
  size_t middle_bytes = 0;
  uint32_t tap_multiple = 1;
  void (*across)(const uint8_t* in, PixelFormat format, const ColumnFilter& filter,
                 uint8_t* middle) = nullptr;
  void (*down)(const RowFilter& filter, PixelFormat format, size_t samples, uint8_t* out) = nullptr;
};

// SIMD128 for 8 bits in 1, 3 or 4 channels, and the scalar kernels for the rest.
ResizeKernels resize_kernels_for(PixelFormat format);

// They serve any format, and give the same results.
ResizeKernels scalar_resize_kernels(PixelFormat format);

}  // namespace stillcodec::dsp
