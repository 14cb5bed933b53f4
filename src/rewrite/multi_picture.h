// The index of the Multi-Picture Format (CIPA DC-007), which points at the pictures after EOI:
// previews, depth maps and HDR gain maps.
#pragma once

#include <cstdint>
#include <span>

#include "base/memory.h"

namespace stillcodec {

// `stream` is a new coding of `before`, each up to its EOI, and the same bytes will follow it.
// Corrects its index, if it has one that can be read.
void move_multi_picture_index(Bytes before, std::span<uint8_t> stream);

}  // namespace stillcodec
