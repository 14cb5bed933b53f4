// Subsamples a component by averaging the area that each new sample covers.
#pragma once

#include <cstddef>
#include <cstdint>

namespace stillcodec::dsp {

// Makes `count` samples, each from 2 x 2. The rows may be the same. Ties go down and up in turn,
// so that they add no bias. The SIMD kernel reads and writes up to a multiple of 8 results.
void halve_rows(const uint16_t* upper, const uint16_t* lower, size_t count, uint16_t* out);
void halve_rows_scalar(const uint16_t* upper, const uint16_t* lower, size_t count, uint16_t* out);

// `to` samples take the place of every `from`.
struct SampleRatio {
  uint32_t to;
  uint32_t from;
};

// For any ratio. Makes `count` samples of row `row`, of the `down.to` that `down.from` rows give.
void average_rows(const uint16_t* rows, size_t stride, SampleRatio across, SampleRatio down,
                  uint32_t row, size_t count, uint16_t* out);

}  // namespace stillcodec::dsp
