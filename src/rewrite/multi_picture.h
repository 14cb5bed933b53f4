// The index of the Multi-Picture Format (CIPA DC-007), which points at the pictures after EOI:
// previews, depth maps and HDR gain maps.
#pragma once

#include <cstdint>
#include <span>

#include "jpeg/syntax/outline.h"

namespace stillcodec {

// `stream` is a new coding of the one that `before` outlines, each up to EOI, and the same bytes
// will follow it. Corrects its index, if it has one that can be read.
Status move_multi_picture_index(const JpegOutline& before, std::span<uint8_t> stream,
                                MemoryBudget& memory);

}  // namespace stillcodec
