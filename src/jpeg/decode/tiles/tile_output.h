// The output of a tiled image: takes tiles that match its resolution, and fills what has none.
#pragma once

#include <cstdint>

#include "base/decode_context.h"
#include "jpeg/decode/render/destination.h"
#include "jpeg/decode/tiles/tile_store.h"
#include "jpeg/syntax/extensions.h"

namespace stillcodec::jpeg {

class TileOutput final : private PixelSink {
 public:
  TileOutput(DecodeContext& context, const TiledImage& tiling);

  // The first tile configures the sink. The others must give pixels of the same kind.
  Status accept(const PictureFormat& tile, uint64_t offset);
  [[nodiscard]] bool configured() const { return surface_.sink != nullptr; }
  [[nodiscard]] const Surface& surface() const { return surface_; }

  // Its components are in the order that every tile's are put in.
  [[nodiscard]] const FrameHeader* model() const { return configured() ? &first_tile_ : nullptr; }

  // The pixels whose first grid element lies in `size` pixels placed at `grid`.
  [[nodiscard]] Rect cover_of(const GridPlacement& grid, Size size) const;

  // Whether a tile that is reduced 2^shift times lies pixel for pixel on the output.
  [[nodiscard]] bool matches(const PictureFormat& tile, const GridPlacement& grid,
                             uint32_t shift) const;
  // The window for such a tile.
  Window direct_window(const Rect& cover, uint32_t shift);

  // With opaque grey, or with zeros.
  Status fill(const Rect& area, bool grey);

 private:
  Status configure(const PixelLayout& /*layout*/) override { return {}; }
  Status write(const PixelBand& band) override;
  // `area` as the sink counts it in one plane.
  [[nodiscard]] Rect in_plane(const Rect& area, uint32_t plane) const;
  [[nodiscard]] bool planar() const { return context_.options.output == Output::planes; }

  DecodeContext& context_;
  Size size_;
  Surface surface_;
  FrameHeader first_tile_;
  Rect direct_area_;
  Buffer<uint8_t> filler_;
};

}  // namespace stillcodec::jpeg
