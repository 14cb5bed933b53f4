// The forward DCT and quantization (T.81 A.3.3, A.3.4), in single precision. One kernel serves 8
// and 12 bits and differential frames, and errs by far less than a quantization step of 1.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace stillcodec::dsp {

// The kernel leaves a block transposed, which spares it a second transposition.
constexpr size_t transposed_index(size_t index) { return index % 8 * 8 + index / 8; }

struct ForwardQuantizer {
  // `steps` is in raster order. The AC steps are multiplied by `ac_scale`, and `level_shift` is
  // taken from every sample.
  static ForwardQuantizer of(std::span<const uint16_t, 64> steps, uint32_t level_shift,
                             double ac_scale = 1);

  std::array<float, 64> multipliers;  // Transposed. They undo the flow graph's gains as well.
  float dc_offset;
};

// Transforms `count` blocks that lie side by side, to 64 transposed coefficients each. The samples
// are in two's complement, of magnitude below 4096.
void forward_dct(const uint16_t* samples, size_t stride, size_t count,
                 const ForwardQuantizer& quantizer, int16_t* coefficients);
void forward_dct_scalar(const uint16_t* samples, size_t stride, size_t count,
                        const ForwardQuantizer& quantizer, int16_t* coefficients);

}  // namespace stillcodec::dsp
