#include "jpeg/decode/description.h"

#include <algorithm>
#include <bit>

#include "jpeg/decode/sample_image.h"

namespace stillcodec::jpeg {

using Kind = Process::Kind;

void Description::add_tiling(const TiledImage& tiling) {
  info_.tiling = {static_cast<Tiling::Type>(tiling.type), {}};
  info_.size = {ceil_div(tiling.grid.width, tiling.scale.width),
                ceil_div(tiling.grid.height, tiling.scale.height)};
}

// Until the end shows how many levels there are, they are taken to go by halves.
void Description::add_tile(const TilePlacement& tile) {
  in_hierarchy_ = false;
  if (info_.tiling->type != Tiling::Type::pyramidal || tile.scale == level_scale_) return;
  level_scale_ = tile.scale;
  info_.layers = levels_++ + std::bit_width(std::max(tile.scale.width, tile.scale.height));
}

void Description::complete() {
  if (levels_ != 0) info_.layers = levels_;
}

void Description::add_hierarchy(const FrameHeader& header) {
  add_picture(header);
  in_hierarchy_ = true;
}

void Description::add_picture(const FrameHeader& header) {
  if (info_.tiling && info_.tiling->type != Tiling::Type::composite) {
    Size& nominal = info_.tiling->tile_size;
    nominal = {std::max(nominal.width, header.size.width),
               std::max(nominal.height, header.size.height)};
  }
  if (info_.jpeg) return;
  info_.format = Format::jpeg;
  info_.jpeg.emplace();
  info_.components = header.component_count;
  info_.bit_depth = header.precision;
  for (size_t c = 0; c < header.component_count; ++c) {
    info_.sampling[c] = header.component[c].sampling;
  }
  if (!info_.tiling) info_.size = header.size;
}

// T.81 Table J.1: the highest process of any frame, but a final lossless stage does not count.
void Description::add_frame(const FrameHeader& header) {
  if (!in_hierarchy_) add_picture(header);
  if (in_hierarchy_ && !process_ && !info_.tiling) {
    info_.layers =
        1 + std::max(halvings(info_.size.width, header.size.width),
                     header.size.height == 0 ? 0 : halvings(info_.size.height, header.size.height));
  }
  frame_type_ = header.type;
  const Kind kind = header.type.lossless()               ? Kind::lossless
                    : header.type.progressive()          ? Kind::spectral_selection
                    : header.type.mode == Mode::baseline ? Kind::baseline
                                                         : Kind::sequential;
  if (!process_) process_ = Process{kind};
  if (kind != Kind::lossless) {
    process_->kind = process_->kind == Kind::lossless ? kind : std::max(process_->kind, kind);
    process_->twelve_bit |= header.precision == 12;
  }
  process_->arithmetic |= header.type.arithmetic;
  process_->hierarchical |= in_hierarchy_;
  publish_process();
}

void Description::add_format(const dsp::SampleFormat& format) {
  if (std::exchange(has_format_, true)) return;
  info_.color_space = format.color_space;
  info_.inverted_ink = format.inverted_ink;
}

void Description::add_scan(const ScanHeader& scan) {
  if (!frame_type_.progressive() || (scan.high_bit == 0 && scan.low_bit == 0)) return;
  process_->kind = Kind::full_progression;
  publish_process();
}

void Description::add_height(uint32_t lines) {
  if (!info_.tiling && lines != 0) info_.size.height = lines;
}

void Description::publish_process() {
  const Kind kind = process_->kind;
  info_.jpeg = {process_->number(),
                kind == Kind::spectral_selection || kind == Kind::full_progression,
                kind == Kind::lossless, process_->arithmetic, process_->hierarchical};
}

bool Description::open() const {
  return info_.tiling || in_hierarchy_ || process_->kind == Kind::spectral_selection ||
         info_.size.height == 0 || info_.size.height == kProvisionalHeight;
}

}  // namespace stillcodec::jpeg
