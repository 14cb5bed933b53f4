// What a caller says about a TIFF file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "base/memory.h"

namespace stillcodec::tiff {

// What decompressing a strip or tile gave. It stops when it has filled the room that it was given.
struct Expansion {
  size_t length = 0;
  bool is_damaged = false;
};

// Decompresses a zlib stream (RFC 1950).
using Inflate = Expansion (*)(Bytes in, std::span<uint8_t> out);

struct DecodeOptions {
  uint32_t page = 0;
  // The library has none of its own. Without one, a page in Deflate is unsupported.
  Inflate inflate = nullptr;
};

}  // namespace stillcodec::tiff
