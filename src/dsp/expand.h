// The upsampling filter between hierarchical stages (T.81 J.1.1.2). To expand both ways, expand
// along the rows first.
#pragma once

#include <cstddef>
#include <cstdint>

namespace stillcodec::dsp {

constexpr uint16_t midpoint(uint16_t a, uint16_t b) { return static_cast<uint16_t>((a + b) >> 1); }

// Writes 2 * count samples. `count` is at least 1.
inline void expand_row(const uint16_t* in, size_t count, uint16_t* out) {
  for (size_t i = 0; i + 1 < count; ++i) {
    out[2 * i] = in[i];
    out[2 * i + 1] = midpoint(in[i], in[i + 1]);
  }
  out[2 * count - 2] = out[2 * count - 1] = in[count - 1];
}

// The row between two others. Below the last row, both are that row.
inline void interpolate_rows(const uint16_t* above, const uint16_t* below, size_t count,
                             uint16_t* out) {
  for (size_t i = 0; i < count; ++i) out[i] = midpoint(above[i], below[i]);
}

}  // namespace stillcodec::dsp
