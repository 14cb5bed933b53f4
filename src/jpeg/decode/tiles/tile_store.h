// Holds the pixels of tiles whose resolution is not the output's, and draws them resized.
#pragma once

#include <cstdint>

#include "base/memory.h"
#include "base/pixel_sink.h"
#include "dsp/resample.h"

namespace stillcodec::jpeg {

// Where pixels lie along one axis of the reference grid (T.84 A.1.3).
struct GridAxis {
  uint64_t origin = 0;
  uint64_t step = 1;
};

struct GridPlacement {
  GridAxis x;
  GridAxis y;
};

// The output, as tiles are drawn on it.
struct Surface {
  GridPlacement grid;  // Of the whole picture, so with an origin of 0.
  Rect view;
  PixelLayout layout;
  PixelSink* sink = nullptr;
};

class TileStore final : public PixelSink {
 public:
  struct Tile {
    GridPlacement grid;
    Size size;
    Rect cover;  // The pixels of the surface that it is drawn on.
    size_t begin = 0;
  };

  TileStore(MemoryBudget& memory, const Surface& surface) : memory_(memory), surface_(surface) {}

  // The bands that follow are this tile's. It is drawn only once commit() says that all have come.
  Status begin(Tile tile);
  Status commit();
  void clear();

  // Draws the tiles from `first` on, as far as they lie in `clip`. To enlarge, `smooth`
  // interpolates and otherwise pixels are repeated.
  Status draw(size_t first, const Rect& clip, bool smooth);
  [[nodiscard]] size_t size() const { return tiles_.size(); }

  Status configure(const PixelLayout& /*layout*/) override { return {}; }
  Status write(const PixelBand& band) override;

 private:
  Status draw_tile(const Tile& tile, const Rect& area, bool smooth);
  [[nodiscard]] size_t row_bytes(uint32_t width) const {
    return static_cast<size_t>(surface_.layout.row_bytes(width));
  }

  MemoryBudget& memory_;
  const Surface& surface_;
  Tile open_;
  Buffer<Tile> tiles_;
  Buffer<uint8_t> pixels_;
  Buffer<dsp::Taps> columns_;
  Buffer<float> sums_;
  Buffer<uint8_t> band_;
};

}  // namespace stillcodec::jpeg
