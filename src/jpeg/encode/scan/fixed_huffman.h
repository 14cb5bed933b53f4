// Huffman tables that are known before the picture is, for single-pass and abbreviated streams.
#pragma once

#include <cstddef>

#include "entropy/huffman_spec.h"
#include "jpeg/encode/frame/frame_data.h"

namespace stillcodec::jpeg::encode {

// Whether the tables of T.81 K.3 have a code for every symbol that the frame may need.
bool typical_huffman_suffices(const FrameData& frame);

// Those tables, or else others that have a code for every such symbol.
HuffmanSpec fixed_huffman_spec(const FrameData& frame, size_t table_class, size_t slot);

}  // namespace stillcodec::jpeg::encode
