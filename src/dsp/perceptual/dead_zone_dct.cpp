#include "dsp/perceptual/dead_zone_dct.h"

#include <algorithm>
#include <cmath>

#include "dsp/float_block.h"

namespace stillcodec::dsp {
namespace {

// A block whose AC magnitudes, each counted up to 1, have this sum gets half of the widening.
constexpr float kHalfSparse = 6;
// The first aim beyond black and white, in steps of the lowest AC frequency.
constexpr double kOvershootSteps = 0.6;
constexpr int kClampRounds = 2;

using Rows = std::array<v128_t, 8>;

[[gnu::always_inline]] inline Floats magnitudes_of(Floats values) {
  return floats_of(wasm_v128_and(bits_of(values), splat_words<INT32_MAX>()));
}

// Scales the block to steps, and gives the sum that kHalfSparse is compared with.
[[gnu::always_inline]] inline float scale_to_steps(FloatBlock& block, const float* multipliers) {
  const auto counted = [](Floats values) {
    return floats_of(wasm_f32x4_pmin(wasm_f32x4_splat(1), bits_of(magnitudes_of(values))));
  };
  Floats sum{};
#pragma GCC unroll 8
  for (size_t u = 0; u < 8; ++u) {
    block.top[u] *= load_floats(multipliers + 8 * u);
    block.bottom[u] *= load_floats(multipliers + 8 * u + 4);
    sum += counted(u == 0 ? block.top[0] * Floats{0, 1, 1, 1} : block.top[u]) +
           counted(block.bottom[u]);
  }
  return sum[0] + sum[1] + sum[2] + sum[3];
}

[[gnu::always_inline]] inline v128_t to_levels(Floats values, Floats zero_below, Floats bias) {
  const v128_t magnitudes = bits_of(magnitudes_of(values));
  const v128_t signs = wasm_v128_xor(bits_of(values), magnitudes);
  const v128_t levels = nearest_integers(values - floats_of(wasm_v128_or(bits_of(bias), signs)));
  return wasm_v128_and(levels, wasm_f32x4_ge(magnitudes, bits_of(zero_below)));
}

[[gnu::noinline]] void quantize_block(const uint16_t* samples, size_t stride,
                                      const DeadZoneQuantizer& quantizer, int16_t* coefficients) {
  FloatBlock block = transform_block(samples, stride, quantizer.forward.dc_offset);
  const float filled = scale_to_steps(block, quantizer.forward.multipliers.data());
  const float widening = 1 + quantizer.zone.sparse_widening * kHalfSparse / (kHalfSparse + filled);
  const Floats bias = floats_of(wasm_f32x4_splat(quantizer.zone.bias));
  const v128_t most = wasm_i16x8_splat(quantizer.largest_level);
  const v128_t least = wasm_i16x8_neg(most);
#pragma GCC unroll 8
  for (size_t u = 0; u < 8; ++u) {
    const float* zero_below = &quantizer.zero_below[8 * u];
    const v128_t levels = wasm_i16x8_narrow_i32x4(
        to_levels(block.top[u], load_floats(zero_below) * widening,
                  u == 0 ? bias * Floats{0, 1, 1, 1} : bias),
        to_levels(block.bottom[u], load_floats(zero_below + 4) * widening, bias));
    wasm_v128_store(coefficients + 8 * u, wasm_i16x8_max(wasm_i16x8_min(levels, most), least));
  }
}

[[gnu::always_inline]] inline bool has_ac(const int16_t* coefficients) {
  v128_t any = wasm_i16x8_replace_lane(wasm_v128_load(coefficients), 0, 0);
#pragma GCC unroll 8
  for (size_t u = 1; u < 8; ++u) any = wasm_v128_or(any, wasm_v128_load(coefficients + 8 * u));
  return wasm_v128_any_true(any);
}

// Not clamped.
[[gnu::noinline]] Rows decode_block(const int16_t* coefficients,
                                    const DeadZoneQuantizer& quantizer) {
  FloatBlock block;
#pragma GCC unroll 8
  for (size_t u = 0; u < 8; ++u) {
    const v128_t levels = wasm_v128_load(coefficients + 8 * u);
    const v128_t top =
        wasm_i32x4_shr(wasm_i16x8_shuffle(levels, levels, 0, 0, 1, 1, 2, 2, 3, 3), 16);
    const v128_t bottom =
        wasm_i32x4_shr(wasm_i16x8_shuffle(levels, levels, 4, 4, 5, 5, 6, 6, 7, 7), 16);
    block.top[u] =
        floats_of(wasm_f32x4_convert_i32x4(top)) * load_floats(&quantizer.backward[8 * u]);
    block.bottom[u] =
        floats_of(wasm_f32x4_convert_i32x4(bottom)) * load_floats(&quantizer.backward[8 * u + 4]);
  }
  block.top[0] += Floats{quantizer.forward.dc_offset / 64, 0, 0, 0};
  backward_dct_8(block.top);
  backward_dct_8(block.bottom);

  // The left and right halves of the rows, in turn.
  std::array<Floats, 16> halves;
  transpose_4x4(block.top.data(), halves.data());
  transpose_4x4(block.top.data() + 4, halves.data() + 1);
  transpose_4x4(block.bottom.data(), halves.data() + 8);
  transpose_4x4(block.bottom.data() + 4, halves.data() + 9);
  HalfBlock left;
  HalfBlock right;
#pragma GCC unroll 8
  for (size_t v = 0; v < 8; ++v) {
    left[v] = halves[2 * v];
    right[v] = halves[2 * v + 1];
  }
  backward_dct_8(left);
  backward_dct_8(right);
  Rows rows;
#pragma GCC unroll 8
  for (size_t y = 0; y < 8; ++y) {
    rows[y] = wasm_i16x8_narrow_i32x4(nearest_integers(left[y]), nearest_integers(right[y]));
  }
  return rows;
}

// Samples within a 256th of the range of an end count as being there.
class Ends {
 public:
  explicit Ends(int16_t white)
      : dark_(wasm_i16x8_splat(static_cast<int16_t>(white / 256 + 1))),
        light_(wasm_i16x8_splat(static_cast<int16_t>(white - white / 256 - 1))) {}

  [[nodiscard]] v128_t black(v128_t samples) const { return wasm_i16x8_lt(samples, dark_); }
  [[nodiscard]] v128_t white(v128_t samples) const { return wasm_i16x8_gt(samples, light_); }

  [[nodiscard]] bool reached_in(const uint16_t* samples, size_t stride) const {
    v128_t least = wasm_v128_load(samples);
    v128_t most = least;
#pragma GCC unroll 8
    for (size_t y = 1; y < 8; ++y) {
      least = wasm_i16x8_min(least, wasm_v128_load(samples + y * stride));
      most = wasm_i16x8_max(most, wasm_v128_load(samples + y * stride));
    }
    return wasm_v128_any_true(wasm_v128_or(black(least), white(most)));
  }

 private:
  v128_t dark_;
  v128_t light_;
};

// Aims first at a fixed overshoot, and then at whatever overshoot came back, which is free.
void quantize_clamped_block(const uint16_t* samples, size_t stride, const Ends& ends,
                            const DeadZoneQuantizer& quantizer, int16_t* coefficients) {
  const v128_t overshoot = wasm_i16x8_splat(quantizer.overshoot);
  Rows aim;
  const auto quantize = [&](auto beyond_black, auto beyond_white) {
    for (size_t y = 0; y < 8; ++y) {
      const v128_t row = wasm_v128_load(samples + y * stride);
      const v128_t high = wasm_v128_bitselect(beyond_white(row, y), row, ends.white(row));
      aim[y] = wasm_v128_bitselect(beyond_black(row, y), high, ends.black(row));
    }
    quantize_block(reinterpret_cast<const uint16_t*>(aim.data()), 8, quantizer, coefficients);
  };
  quantize([&](v128_t row, size_t) { return wasm_i16x8_sub(row, overshoot); },
           [&](v128_t row, size_t) { return wasm_i16x8_add(row, overshoot); });
  for (int round = 0; round < kClampRounds && has_ac(coefficients); ++round) {
    const Rows decoded = decode_block(coefficients, quantizer);
    quantize([&](v128_t row, size_t y) { return wasm_i16x8_min(row, decoded[y]); },
             [&](v128_t row, size_t y) { return wasm_i16x8_max(row, decoded[y]); });
  }
}

}  // namespace

DeadZoneQuantizer DeadZoneQuantizer::of(std::span<const uint16_t, 64> steps, double ac_scale,
                                        const DeadZone& zone, uint32_t precision,
                                        uint32_t fraction_bits) {
  const auto unit = static_cast<float>(1U << fraction_bits);
  const uint32_t white = ((1U << precision) - 1) << fraction_bits;
  const double overshoot = std::min(kOvershootSteps * unit * steps[1] * ac_scale, white / 8.0);
  DeadZoneQuantizer quantizer{
      ForwardQuantizer::of(steps, 1U << (precision + fraction_bits - 1), ac_scale),
      {},
      {},
      zone,
      static_cast<int16_t>((4U << precision) - 1),
      static_cast<int16_t>(white),
      static_cast<int16_t>(overshoot)};
  for (size_t i = 0; i < 64; ++i) {
    const size_t u = i / 8;
    const size_t v = i % 8;
    const auto gain = static_cast<float>(8 * kForwardDctGains[u] * kForwardDctGains[v]);
    quantizer.forward.multipliers[i] /= unit;
    quantizer.backward[i] = 1 / (quantizer.forward.multipliers[i] * gain * gain);
    const float frequency = std::sqrt(static_cast<float>(u * u + v * v)) / 7;
    if (i != 0) quantizer.zero_below[i] = zone.lowest + (zone.highest - zone.lowest) * frequency;
  }
  return quantizer;
}

void dead_zone_dct(const uint16_t* samples, size_t stride, size_t count,
                   const DeadZoneQuantizer& quantizer, int16_t* coefficients) {
  for (; count != 0; --count, samples += 8, coefficients += 64) {
    quantize_block(samples, stride, quantizer, coefficients);
  }
}

void clamp_aware_dct(const uint16_t* samples, size_t stride, size_t count,
                     const DeadZoneQuantizer& quantizer, int16_t* coefficients) {
  const Ends ends(quantizer.white);
  for (; count != 0; --count, samples += 8, coefficients += 64) {
    if (ends.reached_in(samples, stride)) {
      quantize_clamped_block(samples, stride, ends, quantizer, coefficients);
    } else {
      quantize_block(samples, stride, quantizer, coefficients);
    }
  }
}

void reconstruct_blocks(const int16_t* coefficients, size_t count,
                        const DeadZoneQuantizer& quantizer, uint16_t* samples, size_t stride) {
  const v128_t white = wasm_i16x8_splat(quantizer.white);
  for (; count != 0; --count, samples += 8, coefficients += 64) {
    Rows rows;
    if (has_ac(coefficients)) {
      rows = decode_block(coefficients, quantizer);
    } else {
      const float mean = static_cast<float>(*coefficients) * quantizer.backward[0] +
                         quantizer.forward.dc_offset / 64;
      const v128_t flat = nearest_integers(floats_of(wasm_f32x4_splat(mean)));
      rows.fill(wasm_i16x8_narrow_i32x4(flat, flat));
    }
#pragma GCC unroll 8
    for (size_t y = 0; y < 8; ++y) {
      wasm_v128_store(samples + y * stride,
                      wasm_i16x8_max(wasm_i16x8_min(rows[y], white), wasm_i16x8_splat(0)));
    }
  }
}

}  // namespace stillcodec::dsp
