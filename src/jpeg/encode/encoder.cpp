#include "jpeg/encode/encoder.h"

#include "jpeg/encode/file_header.h"
#include "jpeg/encode/perceptual/sampling_chooser.h"
#include "jpeg/encode/picture_encoder.h"
#include "jpeg/encode/samples/row_batcher.h"
#include "jpeg/encode/tiled_encoder.h"
#include "jpeg/syntax/write_segments.h"

namespace stillcodec::jpeg::encode {
namespace {

Status check_composite(const CompositeTile& tile, const FrameHeader& frame) {
  const TilePlacement& place = tile.placement;
  const uint64_t right = place.x + uint64_t{frame.size.width} * place.scale.width;
  const uint64_t bottom = place.y + uint64_t{frame.size.height} * place.scale.height;
  if (right > tile.image.grid.width || bottom > tile.image.grid.height) {  // T.84 E.4
    return bad_argument("the tile reaches ({}, {}), outside the grid, which is {} x {}", right,
                        bottom, tile.image.grid.width, tile.image.grid.height);
  }
  if (!tile.registration.empty() && tile.registration.size() != frame.component_count) {
    return bad_argument("registration has {} items, but there are {} components",
                        tile.registration.size(), frame.component_count);
  }
  return {};
}

// One frame or hierarchical sequence: a whole file, or one tile's share of a composite image.
class UntiledEncoder final : public FormatEncoder {
 public:
  UntiledEncoder(Plan plan, MemoryBudget& memory, ByteWriter& out)
      : plan_(std::move(plan)), memory_(memory), out_(out) {}

  Status start() {
    LocalRefinement refinement;
    STILLCODEC_TRY(refinement.create(plan_, plan_.frame, {}, memory_));
    STILLCODEC_ASSIGN(const uint8_t extensions, refinement.extensions(memory_));
    plan_.extensions |= extensions;
    const auto& composite = plan_.options.composite;
    STILLCODEC_TRY(composite ? start_tile(*composite) : write_file_header(plan_, 0, out_));
    if (plan_.options.abbreviated) {
      ByteWriter discarded(memory_);
      picture_.share_tables(discarded);
    }
    return picture_.begin(plan_.frame.size);
  }

  Status write_rows(Bytes rows, uint32_t count) override {
    if (plan_.input.planes.empty()) {
      return batcher_.add(memory_, rows.data(), count,
                          [&](const uint8_t* band, uint32_t, uint32_t) {
                            return picture_.write_band(band, batcher_.row_bytes());
                          });
    }
    for (uint32_t band = 0; band < band_count(plan_.frame); ++band) {
      STILLCODEC_TRY(picture_.write_band(rows.data(), 0));
    }
    return {};
  }

  Result<bool> finish_part() override { return picture_.finish_part(); }

  Status finish() override {
    STILLCODEC_TRY(picture_.finish());
    if (!plan_.options.composite || plan_.options.composite->last) write_marker(out_, kEoi);
    return out_.status();
  }

 private:
  // Tiles may differ in process, so each after the first states its own (T.84 E.4).
  Status start_tile(const CompositeTile& tile) {
    STILLCODEC_TRY(check_composite(tile, plan_.frame));
    if (tile.first) {
      STILLCODEC_TRY(write_file_header(plan_, kCompositeTiling, out_));
      write_tiled_image(out_, tile.image);
    }
    write_tile_placement(out_, tile.placement);
    if (!tile.first) write_version(out_, version_of(plan_, kCompositeTiling));
    for (size_t i = 0; i < plan_.frame.component_count; ++i) {
      Registration registration = tile.registration.empty() ? Registration{} : tile.registration[i];
      registration.id = plan_.frame.component[i].id;
      write_registration(out_, registration);
    }
    return {};
  }

  Plan plan_;
  MemoryBudget& memory_;
  ByteWriter& out_;
  PictureEncoder picture_{plan_, memory_, out_};
  RowBatcher batcher_{static_cast<size_t>(plan_.input.row_bytes(plan_.frame.size.width)),
                      band_height(plan_.frame), plan_.frame.size.height};
};

}  // namespace

Status create_encoder(const PixelLayout& layout, const EncodeOptions& options, MemoryBudget& memory,
                      ByteWriter& out, std::unique_ptr<FormatEncoder>& encoder,
                      Buffer<Piece>* file_order) {
  Plan plan;
  STILLCODEC_TRY(plan.create(layout, options, memory));
  if (options.tiling) {
    STILLCODEC_TRY(check_tiling(plan));
    // T.84 B.5.2 has no tiled image of one tile.
    if (has_several_tiles(layout.size, *options.tiling)) {
      return create_tiled_encoder(std::move(plan), memory, out, encoder, file_order);
    }
  }
  if (suits_sampling_chooser(plan)) return create_sampling_chooser(plan, memory, out, encoder);
  STILLCODEC_TRY(create<UntiledEncoder>(encoder, std::move(plan), memory, out));
  return static_cast<UntiledEncoder&>(*encoder).start();
}

Status write_table_stream(const PixelLayout& layout, const EncodeOptions& options,
                          MemoryBudget& memory, ByteWriter& out) {
  Plan plan;
  STILLCODEC_TRY(plan.create(layout, options, memory));
  std::unique_ptr<PictureEncoder> picture;
  STILLCODEC_TRY(create<PictureEncoder>(picture, plan, memory, out));
  write_marker(out, kSoi);
  picture->share_tables(out);
  write_marker(out, kEoi);
  return out.status();
}

}  // namespace stillcodec::jpeg::encode
