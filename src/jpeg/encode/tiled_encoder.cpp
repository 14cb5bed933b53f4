#include "jpeg/encode/tiled_encoder.h"

#include <algorithm>
#include <bit>

#include "jpeg/encode/file_header.h"
#include "jpeg/encode/picture_encoder.h"
#include "jpeg/encode/samples/reducer.h"
#include "jpeg/encode/samples/row_batcher.h"
#include "jpeg/syntax/write_segments.h"

namespace stillcodec::jpeg::encode {
namespace {

constexpr uint32_t kMaxLevels = 32;

Size level_size(Size picture, uint32_t level) {
  return {ceil_div(picture.width, 1U << level), ceil_div(picture.height, 1U << level)};
}

uint64_t count_tiles(Size size, Size tile) {
  return Size{ceil_div(size.width, tile.width), ceil_div(size.height, tile.height)}.area();
}

uint32_t count_levels(Size picture, const TilingOptions& tiling) {
  if (!tiling.pyramidal) return 1;
  if (tiling.levels != 0) return tiling.levels;
  uint32_t count = 1;
  while (count_tiles(level_size(picture, count - 1), tiling.tile_size) > 1) ++count;
  return count;
}

// VER must declare just what is used, and a tile that a region covers whole has no refinement.
Result<uint8_t> refinement_in_tiles(const Plan& plan, MemoryBudget& memory) {
  const TilingOptions& tiling = *plan.options.tiling;
  const Size tile = tiling.tile_size;
  uint8_t bits = 0;
  LocalRefinement refinement;
  FrameHeader frame = plan.frame;
  for (uint32_t level = 0; plan.has_regions() && level < count_levels(plan.frame.size, tiling);
       ++level) {
    const Size size = level_size(plan.frame.size, level);
    const uint32_t columns = ceil_div(size.width, tile.width);
    for (uint64_t index = 0; index < count_tiles(size, tile); ++index) {
      const auto left = static_cast<uint32_t>(index % columns) * tile.width;
      const auto top = static_cast<uint32_t>(index / columns) * tile.height;
      frame.size = {std::min(tile.width, size.width - left),
                    std::min(tile.height, size.height - top)};
      STILLCODEC_TRY(refinement.create(
          plan, frame, FramePlace().inner({1U << level, 1U << level}, left, top), memory));
      STILLCODEC_ASSIGN(const uint8_t more, refinement.extensions(memory));
      bits |= more;
    }
  }
  return bits;
}

class TiledEncoder final : public FormatEncoder {
 public:
  TiledEncoder(Plan plan, MemoryBudget& memory, ByteWriter& out, Buffer<Piece>* file_order)
      : plan_(std::move(plan)),
        memory_(memory),
        out_(out),
        pieces_(file_order != nullptr ? *file_order : own_pieces_),
        sink_(file_order == nullptr && tiling_.pyramidal ? held_ : out) {}

  Status start() {
    STILLCODEC_TRY(create_levels());
    STILLCODEC_ASSIGN(const uint8_t extensions, refinement_in_tiles(plan_, memory_));
    plan_.extensions |= extensions;
    const uint64_t begin = sink_.position();
    STILLCODEC_TRY(
        write_file_header(plan_, tiling_.pyramidal ? kPyramidalTiling : kSimpleTiling, sink_));
    ByteWriter discarded(memory_);
    picture_.share_tables(plan_.options.abbreviated ? discarded : sink_);
    const auto type = tiling_.pyramidal ? Tiling::Type::pyramidal : Tiling::Type::simple;
    write_tiled_image(sink_, {static_cast<uint8_t>(type), {1, 1}, plan_.frame.size});
    end_piece(0, begin);
    return sink_.status();
  }

  Status write_rows(Bytes rows, uint32_t count) override { return feed(0, rows.data(), count); }

  Status finish() override {
    const uint64_t begin = sink_.position();
    write_marker(sink_, kEoi);
    end_piece(pieces_.size() - 1, begin);
    STILLCODEC_TRY(sink_.status());
    if (&sink_ == &out_) return {};
    levels_ = {};
    if (out_.reserve(held_.pending().size()) == nullptr) return out_.status();
    for (const Piece& piece : pieces_) {
      out_.put(held_.pending().subspan(static_cast<size_t>(piece.offset),
                                       static_cast<size_t>(piece.length)));
    }
    return out_.status();
  }

 private:
  struct Level {
    Size size;
    RowBatcher batcher;
    Reducer reducer;  // Makes the next level.
    size_t next_piece = 0;
  };

  Status create_levels() {
    STILLCODEC_TRY(levels_.create(count_levels(plan_.frame.size, tiling_)));
    uint64_t pieces = 1;
    for (auto index = static_cast<uint32_t>(levels_.size()); index-- > 0;) {
      Level& level = levels_[index];
      PixelLayout layout = plan_.input;
      layout.size = level.size = level_size(plan_.frame.size, index);
      const uint64_t row_bytes = layout.row_bytes(level.size.width);
      STILLCODEC_TRY(memory_.check(row_bytes));
      level.batcher = {static_cast<size_t>(row_bytes), tiling_.tile_size.height,
                       level.size.height - tiling_.top};
      if (index + 1 < levels_.size()) STILLCODEC_TRY(level.reducer.start(memory_, layout));
      level.next_piece = static_cast<size_t>(pieces);
      pieces += count_tiles(level.size, tiling_.tile_size);
    }
    return pieces_.resize(memory_, pieces + 1);
  }

  Status feed(uint32_t index, const uint8_t* rows, uint32_t count) {
    Level& level = levels_[index];
    const size_t stride = level.batcher.row_bytes();
    for (uint32_t y = 0; y < count && index + 1 < levels_.size(); ++y) {
      level.reducer.push(rows + y * stride);
      while (const uint8_t* reduced = level.reducer.pop()) {
        STILLCODEC_TRY(feed(index + 1, reduced, 1));
      }
    }
    if (index == 0 && tiling_.omit_full_size) return {};
    return level.batcher.add(memory_, rows, count,
                             [&](const uint8_t* band, uint32_t top, uint32_t height) {
                               return write_tile_row(index, band, tiling_.top + top, height);
                             });
  }

  Status write_tile_row(uint32_t index, const uint8_t* pixels, uint32_t top, uint32_t height) {
    Level& level = levels_[index];
    const size_t stride = level.batcher.row_bytes();
    const Size scale{1U << index, 1U << index};
    for (uint32_t left = 0, width = 0; left < level.size.width; left += width) {
      width = std::min(tiling_.tile_size.width, level.size.width - left);
      const uint64_t begin = sink_.position();
      write_tile_placement(sink_, {scale, left, top});
      STILLCODEC_TRY(picture_.begin({width, height}, FramePlace().inner(scale, left, top)));
      const uint8_t* corner = pixels + plan_.input.row_bytes(left);
      for (uint32_t y = 0; y < height; y += band_height(plan_.frame)) {
        STILLCODEC_TRY(picture_.write_band(corner + y * stride, stride));
      }
      STILLCODEC_TRY(picture_.finish());
      end_piece(level.next_piece++, begin);
    }
    return {};
  }

  void end_piece(size_t index, uint64_t begin) {
    pieces_[index] = {begin, sink_.position() - begin};
  }

  Plan plan_;
  TilingOptions tiling_ = *plan_.options.tiling;
  MemoryBudget& memory_;
  ByteWriter& out_;
  ByteWriter held_{memory_};
  Buffer<Piece> own_pieces_;
  Buffer<Piece>& pieces_;
  ByteWriter& sink_;  // Takes the tiles as they are made.
  PictureEncoder picture_{plan_, memory_, sink_};
  ObjectArray<Level> levels_;  // From the full size down.
};

}  // namespace

Status check_tiling(const Plan& plan) {
  const TilingOptions& tiling = *plan.options.tiling;
  const Size tile = tiling.tile_size;
  const Size step{8U * plan.frame.max_sampling().horizontal, band_height(plan.frame)};
  if (tile.area() == 0 || std::max(tile.width, tile.height) > kMaxFrameSide ||
      tile.width % step.width != 0 || tile.height % step.height != 0) {  // T.84 A.1.1
    return bad_argument("tiling.tileSize is {} x {}, but must be a multiple of {} x {} up to {}",
                        tile.width, tile.height, step.width, step.height, kMaxFrameSide);
  }
  const Size size = plan.frame.size;
  const uint32_t most = 33 - std::countl_zero(std::max(size.width, size.height) - 1);
  if (tiling.levels > std::min(most, kMaxLevels)) {
    return bad_argument("tiling.levels is {}, but this picture is one pixel after {}",
                        tiling.levels, most);
  }
  if (tiling.top != 0 && (tiling.pyramidal || tiling.top >= size.height)) {
    return bad_argument("a row of tiles must start within a picture of one level");
  }
  if (!plan.input.planes.empty()) return bad_argument("tiling takes data, not planes");
  return {};
}

bool has_several_tiles(Size picture, const TilingOptions& tiling) {
  return count_tiles(picture, tiling.tile_size) > 1 || count_levels(picture, tiling) > 1;
}

Status create_tiled_encoder(Plan plan, MemoryBudget& memory, ByteWriter& out,
                            std::unique_ptr<FormatEncoder>& encoder, Buffer<Piece>* file_order) {
  STILLCODEC_TRY(create<TiledEncoder>(encoder, std::move(plan), memory, out, file_order));
  return static_cast<TiledEncoder&>(*encoder).start();
}

}  // namespace stillcodec::jpeg::encode
