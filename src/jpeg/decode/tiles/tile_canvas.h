// Puts the tiles of an image together (T.84 Annex E).
//
// The first level that is fine enough for `scale` is the target: its tiles go to the output, and
// nothing after it is needed. Coarser levels are kept as a backdrop, which costs no enlarging
// unless a preview is asked for or a tile is missing. Composite tiles are all drawn, in their
// order.
#pragma once

#include <array>
#include <cstdint>

#include "base/decode_context.h"
#include "jpeg/decode/render/destination.h"
#include "jpeg/decode/tiles/tile_order.h"
#include "jpeg/decode/tiles/tile_output.h"
#include "jpeg/decode/tiles/tile_store.h"

namespace stillcodec::jpeg {

class TileCanvas final : public Destination {
 public:
  TileCanvas(DecodeContext& context, const TiledImage& tiling);

  void begin_tile(const TilePlacement& placement, uint64_t offset);
  Result<Window> open(const PictureFormat& picture, bool provisional) override;
  // After all of the tile has been drawn.
  Status end_tile();
  // For a tile that failed before it drew anything.
  Status drop_tile();

  Status render();
  // Fills what has had no tile. `whole` says that the stream was not cut.
  Status finish(bool whole, uint64_t offset);

  [[nodiscard]] Size grid() const { return tiling_.grid; }
  [[nodiscard]] const FrameHeader* model() const { return output_.model(); }
  // Whether the view has all its tiles.
  [[nodiscard]] bool covered() const;
  // Whether, as well, the view is only a part of the image, so the stream need not be read on.
  [[nodiscard]] bool satisfied() const {
    return covered() && (context_.options.region || context_.options.scale_shift != 0);
  }

 private:
  enum class Role : uint8_t { backdrop, target };

  Result<GridPlacement> place_composite(Size size);
  Result<GridPlacement> place_in_level(Size size);
  Status begin_level();
  Status check_gaps(const TileOrder::Gaps& gaps, uint64_t offset);
  Result<Window> window_for(const PictureFormat& picture, const GridPlacement& grid);
  Status fill_gap(const Rect& area);
  [[nodiscard]] Rect cover_in_level(const Rect& area) const;
  [[nodiscard]] bool composite() const {
    return tiling_.type == static_cast<uint8_t>(Tiling::Type::composite);
  }

  DecodeContext& context_;
  TiledImage tiling_;
  TileOutput output_;

  TilePlacement placement_;
  uint64_t tile_offset_ = 0;
  bool tile_opened_ = false;
  Rect tile_cover_;
  TileStore* tile_store_ = nullptr;  // Null if the tile is direct or not wanted.

  Size level_scale_;
  Role role_ = Role::backdrop;
  TileOrder order_;
  uint32_t tiles_in_level_ = 0;
  bool full_size_offsets_ = false;

  TileStore resized_;
  // The last two levels, and how many tiles of each have been shown.
  std::array<TileStore, 2> backdrops_;
  std::array<size_t, 2> shown_{};
  uint32_t newest_ = 0;
};

}  // namespace stillcodec::jpeg
