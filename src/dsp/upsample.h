// Doubles a subsampled component with the triangle filter of libjpeg-turbo: three parts of the
// nearer sample to one of the farther. The rounding alternates, so that it adds no bias.
//
// Sample is uint8_t, or uint16_t for up to 12 bits. `count` is the number of input samples.
// The kernels read the sample before a row and the one after it, which the caller sets to their
// neighbours at the picture's edge. They work 16 bytes at a time, so rows need kRowPadding.
#pragma once

#include <cstddef>
#include <cstdint>

namespace stillcodec::dsp {

// The bytes after a row that a kernel may read or write.
inline constexpr size_t kRowPadding = 64;

template <typename Sample>
void upsample_horizontal(const Sample* row, size_t count, Sample* out);

// `far` is the row above `near` for an upper output row, and the one below it for a lower.
template <typename Sample>
void upsample_vertical(const Sample* near, const Sample* far, bool lower, size_t count,
                       Sample* out);

template <typename Sample>
void upsample_both(const Sample* near, const Sample* far, size_t count, Sample* out);

}  // namespace stillcodec::dsp
