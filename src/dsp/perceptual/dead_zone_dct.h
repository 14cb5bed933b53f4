// A forward DCT that leaves out the coefficients which would cost more bits than they are worth,
// and the inverse that tells an encoder what a decoder will make of the rest.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "dsp/forward_dct.h"

namespace stillcodec::dsp {

// Magnitudes are in steps. None of this applies to the DC coefficient.
struct DeadZone {
  float lowest;   // Below this, a coefficient of the lowest frequency becomes 0.
  float highest;  // Likewise at the highest frequency across or down.
  // A block with little else in it widens the zone by up to this share, since a coefficient there
  // also pays for a long run of zeros.
  float sparse_widening;
  float bias;  // Comes off every magnitude before it is rounded.
};

struct DeadZoneQuantizer {
  // The samples are those of a frame of `precision` bits, with `fraction_bits` more below them.
  static DeadZoneQuantizer of(std::span<const uint16_t, 64> steps, double ac_scale,
                              const DeadZone& zone, uint32_t precision, uint32_t fraction_bits);

  ForwardQuantizer forward;
  std::array<float, 64> backward;  // Transposed, as is the next.
  std::array<float, 64> zero_below;
  DeadZone zone;
  int16_t largest_level;  // That the entropy coders have a category for.
  int16_t white;          // The largest sample.
  int16_t overshoot;      // How far beyond black and white their ripples are first pushed.
};

// As forward_dct().
void dead_zone_dct(const uint16_t* samples, size_t stride, size_t count,
                   const DeadZoneQuantizer& quantizer, int16_t* coefficients);

// Likewise, but a decoder clamps, so samples that are black or white may come back beyond that.
// This moves the ripples of their edges out there, where they are neither seen nor paid for.
void clamp_aware_dct(const uint16_t* samples, size_t stride, size_t count,
                     const DeadZoneQuantizer& quantizer, int16_t* coefficients);

// The samples that `count` blocks decode to, clamped.
void reconstruct_blocks(const int16_t* coefficients, size_t count,
                        const DeadZoneQuantizer& quantizer, uint16_t* samples, size_t stride);

}  // namespace stillcodec::dsp
