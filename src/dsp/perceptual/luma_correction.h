// Y is a sum of gamma-coded values, so an error in chroma changes brightness too, most of all in
// saturated colours. Luma has the resolution to put that right.
#pragma once

#include <cstddef>
#include <cstdint>

#include "dsp/forward_color.h"

namespace stillcodec::dsp {

// Writes the luma which, beside the chroma that a decoder will have, is as bright as `source`.
// Samples have 12 bits. It reads and writes up to a multiple of 8.
void correct_luma(YcbcrRows source, const uint16_t* decoded_blue, const uint16_t* decoded_red,
                  size_t count, uint16_t white, uint16_t* out);

}  // namespace stillcodec::dsp
