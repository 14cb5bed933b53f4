// Halves chroma so that a decoder's interpolation restores it best, and repeats that interpolation.
// Averaging would blur once, and the decoder again. Samples have 12 bits. Every kernel reads and
// writes up to a multiple of 16 samples.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace stillcodec::dsp {

// The filter reads this many samples beyond each side of the two that it replaces.
inline constexpr int kSharpChromaReach = 2;

// Makes `count` samples from twice as many, and from the margins beyond the ends of `row`.
void sharp_halve_across(const uint16_t* row, size_t count, uint16_t white, uint16_t* out);

using SharpChromaRows = std::array<const uint16_t*, 2 + 2 * kSharpChromaReach>;
void sharp_halve_down(const SharpChromaRows& rows, size_t count, uint16_t white, uint16_t* out);

// Three parts of `near` and one of `far`.
void interpolate_down(const uint16_t* near, const uint16_t* far, size_t count, uint16_t* out);
// Likewise, two samples from each of `count`. It reads one beyond each end of `row`.
void interpolate_across(const uint16_t* row, size_t count, uint16_t* out);

}  // namespace stillcodec::dsp
