// The Decoder's handling of the segments that T.84 adds.
#include "jpeg/decode/decoder.h"

namespace stillcodec::jpeg {

Status Decoder::handle_extension(const Segment& segment) {
  switch (segment.marker) {
    case kVer: {
      STILLCODEC_ASSIGN(const Version version, read_version(segment));
      extensions_ = version.extensions;
      in_later_version_ = version.major > 1;
      if (!in_later_version_) return {};
      Status refusal =
          unsupported(segment.offset,
                      "the stream needs version {}.{} of JPEG, but the latest known is 1 (T.84)",
                      version.major, version.revision);
      // Tiles after the next VER may be of a known version again (B.3).
      return canvas_ ? context_.warn(std::move(refusal)) : std::move(refusal);
    }
    case kDti:
      return define_tiling(segment);
    case kDtt:
      return begin_tile(segment);
    case kSrf: {
      STILLCODEC_ASSIGN(frame_prefix_.region, read_frame_offset(segment));
      return {};
    }
    case kSrs: {
      STILLCODEC_ASSIGN(scan_region_, read_scan_region(segment));
      return {};
    }
    case kDcr: {
      STILLCODEC_ASSIGN(const Registration registration, read_registration(segment));
      STILLCODEC_TRY(ensure_picture(segment.offset));
      return picture_->add_registration(registration);
    }
    default: {
      STILLCODEC_ASSIGN(const uint8_t table, read_scale_table(segment));
      if (table > 1) {
        return malformed(segment.offset, "DQS selects table {}, but must select 0 or 1", table);
      }
      coding_.scale_table = table;
      return {};
    }
  }
}

Status Decoder::define_tiling(const Segment& segment) {
  STILLCODEC_ASSIGN(TiledImage tiling, read_tiled_image(segment));
  if (canvas_ || picture_) {
    return malformed(segment.offset, "DTI comes after a frame or another DTI");
  }
  if (tiling.type > static_cast<uint8_t>(Tiling::Type::composite)) {
    return unsupported(segment.offset, "DTI gives tiling type {}, which T.84 does not define",
                       tiling.type);
  }
  if (tiling.type != static_cast<uint8_t>(Tiling::Type::composite)) tiling.scale = {1, 1};
  if (tiling.grid.area() == 0 || tiling.scale.area() == 0) {
    return malformed(segment.offset, "DTI gives a size or a scale of 0");
  }
  description_.add_tiling(tiling);
  return create<TileCanvas>(canvas_, context_, tiling);
}

Status Decoder::begin_tile(const Segment& segment) {
  STILLCODEC_ASSIGN(const TilePlacement placement, read_tile_placement(segment));
  if (!canvas_) return malformed(segment.offset, "DTT comes with no DTI");
  if (placement.scale.area() == 0) return malformed(segment.offset, "DTT gives a scale of 0");
  if (picture_ && picture_->started()) progress_ = Progress::stage_done;
  STILLCODEC_TRY(end_tile(true, segment.offset));
  if (canvas_->satisfied()) return finish(true, segment.offset);

  // B.5.3. Huffman and quantization tables stay, as the streams of Annex G rely on.
  coding_.restart_interval = 0;
  coding_.tables.conditioning = {};
  coding_.scale_table.reset();
  frame_prefix_ = {};
  scan_region_.reset();
  ++tiles_;
  description_.add_tile(placement);
  canvas_->begin_tile(placement, segment.offset);
  return create<PictureDecoder>(picture_, context_, coding_, *canvas_, observer_);
}

Status Decoder::end_tile(bool whole, uint64_t offset) {
  const std::unique_ptr<PictureDecoder> picture = std::move(picture_);
  if (!picture || context_.options.headers_only) return {};
  STILLCODEC_TRY(picture->finish(whole, offset));
  STILLCODEC_TRY(picture->draw_rest());
  if (picture->started()) return canvas_->end_tile();
  return whole ? context_.warn(truncated(offset, "tile {} has no scan", tiles_ - 1))
               : canvas_->drop_tile();
}

}  // namespace stillcodec::jpeg
