#include "dsp/float_block.h"
#include "dsp/forward_dct.h"

namespace stillcodec::dsp {

void forward_dct(const uint16_t* samples, size_t stride, size_t count,
                 const ForwardQuantizer& quantizer, int16_t* coefficients) {
  const float dc_offset = quantizer.dc_offset;
  for (; count != 0; --count, samples += 8, coefficients += 64) {
    const FloatBlock block = transform_block(samples, stride, dc_offset);
#pragma GCC unroll 8
    for (size_t u = 0; u < 8; ++u) {
      const float* multipliers = &quantizer.multipliers[u * 8];
      const v128_t top = nearest_integers(block.top[u] * load_floats(multipliers));
      const v128_t bottom = nearest_integers(block.bottom[u] * load_floats(multipliers + 4));
      wasm_v128_store(coefficients + u * 8, wasm_i16x8_narrow_i32x4(top, bottom));
    }
  }
}

}  // namespace stillcodec::dsp
