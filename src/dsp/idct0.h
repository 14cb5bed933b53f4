// IDCT 0 of H.263 W.5.3, and the forward transform that the annex pairs with it. They are exact to
// the bit for any input, also where their 16-bit registers overflow.
#pragma once

#include <cstdint>

namespace stillcodec::dsp {

// Each takes 64 values in raster order and gives 64, which may overwrite them.

// Coefficients of 12 bits to samples of -256 to 255.
void idct0(const int16_t* input, int16_t* output);
void idct0_scalar(const int16_t* input, int16_t* output);

// Samples of 9 bits to coefficients of -2048 to 2047.
void fdct0(const int16_t* input, int16_t* output);
void fdct0_scalar(const int16_t* input, int16_t* output);

}  // namespace stillcodec::dsp
