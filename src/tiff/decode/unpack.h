// From the bytes of a row as TIFF stores them to samples that can be indexed.
#pragma once

#include <cstddef>
#include <cstdint>

#include "base/image_info.h"
#include "tiff/decode/options.h"

namespace stillcodec::tiff {

// TIFF 6.0 section 9.
Expansion expand_packbits(Bytes in, std::span<uint8_t> out);

// Samples of 1 to 15 bits, from the highest bit of each byte, into bytes or uint16_t.
void unpack_bits(const uint8_t* in, size_t count, uint32_t bits, uint8_t* out);
void swap_bytes(uint8_t* samples, size_t count);

// Predictor 2 (section 14): adds to each sample that of the pixel before it.
void undo_prediction(uint8_t* samples, size_t count, uint32_t channels, uint32_t bits);

// Row `y` of a row of blocks, each of which is its Y samples, one Cb and one Cr (section 21).
void spread_blocks(const uint8_t* blocks, Sampling block, uint32_t y, uint32_t width, uint8_t* out);

}  // namespace stillcodec::tiff
