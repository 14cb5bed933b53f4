// How the picture of one directory is stored: its samples, its coding, and the strips or tiles
// that it is cut into. Both of those are called chunks here.
#pragma once

#include <array>
#include <cstdint>

#include "base/image_info.h"
#include "base/pixel_format.h"
#include "tiff/syntax/directory.h"
#include "tiff/syntax/old_jpeg.h"

namespace stillcodec::tiff {

// TIFF 6.0 section 21.
struct YCbCr {
  Sampling subsampling{2, 2};
  std::array<double, 3> luma{0.299, 0.587, 0.114};  // The shares of red, green and blue.
  // For each of Y, Cb and Cr, the codes of nothing and of the most, as if they had 8 bits.
  std::array<double, 6> reference{0, 255, 128, 255, 128, 255};

  [[nodiscard]] bool is_that_of_jfif() const;
};

struct Layout {
  enum class Alpha : uint8_t { none, plain, premultiplied };

  // Fails for a picture that cannot be decoded. `metadata_limit` bounds the tables that it keeps.
  Status read(const Directory& directory, MemoryBudget& memory, uint64_t metadata_limit);

  // The samples of a pixel that give its colour. They come first.
  [[nodiscard]] uint32_t color_samples() const;
  [[nodiscard]] bool is_bilevel() const {
    return bits == 1 && samples == 1 && photometric != Photometric::palette;
  }
  // Of native output: grey, RGB or CMYK, and then any alpha.
  [[nodiscard]] PixelFormat native_format() const;
  // Whether its pixels could stand in for those of `other`.
  [[nodiscard]] bool resembles(const Layout& other) const;

  // The number of chunks across and down, in each plane.
  [[nodiscard]] Size grid() const {
    return {ceil_div(size.width, chunk.width), ceil_div(size.height, chunk.height)};
  }
  // Those that hold colour or alpha.
  [[nodiscard]] uint32_t planes() const {
    return !is_planar ? 1 : alpha == Alpha::none ? color_samples() : alpha_index + 1;
  }
  [[nodiscard]] uint32_t samples_in_chunk() const { return is_planar ? 1 : samples; }
  [[nodiscard]] const char* chunk_name() const { return is_tiled ? "tile" : "strip"; }

  Header header;
  uint64_t offset = 0;  // Of the directory.
  Size size;
  Size chunk;  // A tile has this size even at an edge. The last strip may be shorter.
  bool is_tiled = false;
  bool is_planar = false;
  Field offsets;
  Field byte_counts;

  uint32_t samples = 1;
  uint32_t bits = 1;
  Photometric photometric = Photometric::white_is_zero;
  Alpha alpha = Alpha::none;
  uint32_t alpha_index = 0;
  Buffer<uint8_t> palette;  // Red, green and blue of each entry.
  YCbCr ycbcr;

  Compression compression = Compression::none;
  bool lsb_first = false;  // FillOrder 2.
  bool predicts = false;   // Predictor 2.
  uint32_t t4_options = 0;
  Buffer<uint8_t> jpeg_tables;
  OldJpeg old_jpeg;
};

}  // namespace stillcodec::tiff
