// A whole block needs more vectors than V8 has registers on x86. So each pass has a loop of its own
// over a batch of blocks, and holds half a block at a time.
#include <algorithm>

#include "dsp/float_block.h"
#include "dsp/forward_dct.h"

namespace stillcodec::dsp {
namespace {

constexpr size_t kBatch = 16;

template <bool kOdd>
[[gnu::always_inline]] inline void first_pass(const uint16_t* samples, size_t stride,
                                              std::span<FloatBlock> work) {
#pragma GCC unroll 1
  for (FloatBlock& block : work) {
    const HalfBlock rows = transform_columns<kOdd>(samples, stride);
    transpose_4x4(rows.data(), &block.top[kOdd ? 1 : 0]);
    transpose_4x4(rows.data() + 4, &block.bottom[kOdd ? 1 : 0]);
    samples += 8;
  }
}

template <bool kBottom>
[[gnu::always_inline]] inline void second_pass(std::span<const FloatBlock> work,
                                               const ForwardQuantizer& quantizer,
                                               int16_t* coefficients) {
  constexpr size_t kFirst = kBottom ? 4 : 0;
  const Floats dc_offset{quantizer.dc_offset, 0, 0, 0};
#pragma GCC unroll 1
  for (const FloatBlock& block : work) {
    HalfBlock half = kBottom ? block.bottom : block.top;
    forward_dct_8(half);
    if constexpr (!kBottom) half[0] -= dc_offset;
    const auto quantized = [&](size_t u) __attribute__((always_inline)) {
      return nearest_integers(half[u] * load_floats(&quantizer.multipliers[8 * u + kFirst]));
    };
#pragma GCC unroll 4
    for (size_t u = 0; u < 8; u += 2) {
      const v128_t both = wasm_i16x8_narrow_i32x4(quantized(u), quantized(u + 1));
      wasm_v128_store64_lane(coefficients + 8 * u + kFirst, both, 0);
      wasm_v128_store64_lane(coefficients + 8 * u + 8 + kFirst, both, 1);
    }
    coefficients += 64;
  }
}

}  // namespace

void forward_dct(const uint16_t* samples, size_t stride, size_t count,
                 const ForwardQuantizer& quantizer, int16_t* coefficients) {
  std::array<FloatBlock, kBatch> batch;
  for (size_t first = 0; first < count; first += kBatch) {
    const auto work = std::span(batch).first(std::min(kBatch, count - first));
    first_pass<false>(samples + 8 * first, stride, work);
    first_pass<true>(samples + 8 * first, stride, work);
    second_pass<false>(work, quantizer, coefficients + 64 * first);
    second_pass<true>(work, quantizer, coefficients + 64 * first);
  }
}

}  // namespace stillcodec::dsp
