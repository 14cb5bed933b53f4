// What a TIFF page has beside its coded data. What it points to outlives the encoder.
#pragma once

#include <cstdint>
#include <optional>

#include "base/image_info.h"
#include "base/memory.h"

namespace stillcodec::tiff {

struct EncodeOptions {
  std::optional<Resolution> resolution;
  Orientation orientation{};
  Bytes icc{};
  Bytes xmp{};
  Bytes iptc{};
  Bytes description{};
  bool is_cmyk = false;  // Of uncompressed samples. Otherwise a second or fourth channel is alpha.

  // For JPEG. Each side is a multiple of 16, or both are 0 for one strip.
  Size tile_size{};
  // With tiles: the page and its reduced copies. 0 goes on until a copy is one tile.
  uint32_t levels = 1;
  bool is_big = false;  // A file of over 4 GiB is BigTIFF in any case.

  // For a file that link_pages() is to complete: the number of this page, and the length of those
  // before it. Only the first has the file's header.
  uint32_t page = 0;
  uint32_t offset = 0;
};

}  // namespace stillcodec::tiff
