// The scalar twins of upsample.h, which the tests hold the kernels equal to.
#pragma once

#include <cstddef>

namespace stillcodec::dsp::reference {

template <typename Sample>
void upsample_horizontal(const Sample* row, size_t count, Sample* out) {
  for (const Sample* end = row + count; row != end; ++row) {
    *out++ = static_cast<Sample>((3 * row[0] + row[-1] + 1) >> 2);
    *out++ = static_cast<Sample>((3 * row[0] + row[1] + 2) >> 2);
  }
}

template <typename Sample>
void upsample_vertical(const Sample* near, const Sample* far, bool lower, size_t count,
                       Sample* out) {
  for (size_t i = 0; i < count; ++i) {
    out[i] = static_cast<Sample>((3 * near[i] + far[i] + (lower ? 2 : 1)) >> 2);
  }
}

template <typename Sample>
void upsample_both(const Sample* near, const Sample* far, size_t count, Sample* out) {
  for (const Sample* end = near + count; near != end; ++near, ++far) {
    const auto column = [&](int offset) { return 3 * near[offset] + far[offset]; };
    *out++ = static_cast<Sample>((3 * column(0) + column(-1) + 8) >> 4);
    *out++ = static_cast<Sample>((3 * column(0) + column(1) + 7) >> 4);
  }
}

}  // namespace stillcodec::dsp::reference
