// Cuts rows into tiles, and halves them again and again for the tiles of each reduced copy. It
// holds one row of tiles of each.
#pragma once

#include <array>

#include "base/pixel_format.h"
#include "tiff/encode/page.h"

namespace stillcodec::tiff {

class TileSink {
 public:
  // A whole tile, without gaps. Past the edge of the picture, that edge is repeated.
  virtual Status write_tile(uint32_t level, Bytes pixels) = 0;

 protected:
  ~TileSink() = default;
};

class TileCutter {
 public:
  // The height of a tile is even.
  TileCutter(const Page& page, Size tile, PixelFormat format, TileSink& sink)
      : page_(page), tile_(tile), format_(format), sink_(sink) {}

  Status start(MemoryBudget& memory);
  Status write_row(Bytes row);

 private:
  struct Level {
    Buffer<uint8_t> band;  // As wide as its tiles, and a pixel more.
    size_t stride = 0;
    uint32_t rows = 0;  // So far.
  };

  uint8_t* row_of(uint32_t level, uint32_t y) {
    return &levels_[level].band[y % tile_.height * levels_[level].stride];
  }
  Status commit_row(uint32_t level);
  Status cut_band(uint32_t level);

  const Page& page_;
  Size tile_;
  PixelFormat format_;
  TileSink& sink_;
  std::array<Level, Page::kMostLevels> levels_;
  Buffer<uint8_t> pixels_;
};

}  // namespace stillcodec::tiff
