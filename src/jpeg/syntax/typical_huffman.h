// The Huffman tables of T.81 K.3.3. Motion JPEG frames use them without saying so.
#pragma once

#include <array>

#include "entropy/huffman_spec.h"

namespace stillcodec::jpeg {

// For luminance, then chrominance.
extern const std::array<HuffmanSpec, 2> kTypicalDcHuffman;
extern const std::array<HuffmanSpec, 2> kTypicalAcHuffman;

}  // namespace stillcodec::jpeg
