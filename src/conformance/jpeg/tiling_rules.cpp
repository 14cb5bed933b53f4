#include "conformance/jpeg/tiling_rules.h"

#include <algorithm>

#include "conformance/jpeg/segment_length.h"
#include "jpeg/syntax/process.h"

namespace stillcodec::conformance {
namespace {

constexpr Size kUnscaled{1, 1};

Size divided(Size size, Size scale) {
  return {ceil_div(size.width, scale.width), ceil_div(size.height, scale.height)};
}

}  // namespace

TilingRules::TilingRules(Report& report, const jpeg::Segment& segment)
    : report_(report), offset_(segment.offset), image_(jpeg::read_tiled_image(segment).value()) {
  sound_ = report_.expect(image_.type <= 2, "T.84 B.5.2", offset_ + 4,
                          "the tiling type TT is {}, but must be 0 to 2", image_.type);
  if (sound_) type_ = static_cast<Tiling::Type>(image_.type);
  if (!report_.expect(composite() ? image_.scale.area() != 0 : image_.scale == kUnscaled,
                      "T.84 B.5.2", offset_ + 5, "the image's scale is {} x {}, but must be {}",
                      image_.scale.width, image_.scale.height, composite() ? "above 0" : "1 x 1")) {
    image_.scale = kUnscaled;
  }
  sound_ &= report_.expect(image_.grid.area() != 0, "T.84 B.5.2", offset_ + 9,
                           "the reference grid has a width or height of 0");
}

Size TilingRules::image_size() const { return divided(image_.grid, image_.scale); }

void TilingRules::start_tile(const jpeg::Segment& segment) {
  ++count_;
  tile_offset_ = segment.offset;
  registered_at_ = {};
  sound_ &= check_length(report_, "T.84 B.5.3", segment, 16);
  tile_ = jpeg::read_tile_placement(segment).value();
  const bool simple = type_ == Tiling::Type::simple;
  if (!report_.expect(simple ? tile_->scale == kUnscaled : tile_->scale.area() != 0, "T.84 B.5.3",
                      tile_offset_ + 4, "the tile's scale is {} x {}, but must be {}",
                      tile_->scale.width, tile_->scale.height, simple ? "1 x 1" : "above 0")) {
    tile_->scale = level_ ? level_->scale : kUnscaled;
  }
}

void TilingRules::register_component(const jpeg::Segment& segment) {
  if (!check_length(report_, "T.84 B.6", segment, 2)) return;
  const auto [id, x, y] = jpeg::read_registration(segment).value();
  report_.expect(x <= 8 && y <= 8, "T.84 B.6", segment.offset + 5,
                 "the registration offsets are {} and {}, but each must be 0 to 8", x, y);
  registered_at_[id] = segment.offset;
}

void TilingRules::end_tile(const jpeg::FrameHeader* header, uint8_t process) {
  if (!tile_) return;
  if (header == nullptr) {
    report_.add("T.84 B.5.3", tile_offset_, "the tile has no frame that can be used");
    sound_ = false;
  } else if (sound_ && composite()) {
    check_components(*header, false);
    report_.expect(
        tile_->x + uint64_t{header->size.width} * tile_->scale.width <= image_.grid.width &&
            tile_->y + uint64_t{header->size.height} * tile_->scale.height <= image_.grid.height,
        "T.84 E.4", tile_offset_, "the tile leaves the reference grid of {} x {}",
        image_.grid.width, image_.grid.height);
  } else if (sound_) {
    const bool same_level = level_ && level_->scale == tile_->scale;
    check_components(*header, same_level);
    if (!same_level) start_level(*header, process);
    report_.expect(process == level_->process, "T.84 E.2", tile_offset_,
                   "the tile uses process {}, but the first uses {}", process, level_->process);
    place_in_level(header->size);
  }
  tile_.reset();
}

void TilingRules::check_components(const jpeg::FrameHeader& header, bool same_sampling) {
  const auto own = header.components();
  for (const jpeg::FrameComponent& component : own) registered_at_[component.id] = 0;
  for (size_t id = 0; id < registered_at_.size(); ++id) {
    report_.expect(registered_at_[id] == 0, "T.84 B.6", registered_at_[id] + 4,
                   "DCR names component {}, which the tile does not have", id);
  }
  if (!model_) model_ = header;
  const auto first = model_->components();
  const bool alike =
      std::equal(own.begin(), own.end(), first.begin(), first.end(), [&](auto& a, auto& b) {
        return a.id == b.id && (!same_sampling || a.sampling == b.sampling);
      });
  report_.expect(alike, composite() ? "T.84 4.1.3.3" : "T.84 E.2", tile_offset_,
                 "the tile differs from the first in its components{}",
                 same_sampling ? " or their sampling" : "");
}

void TilingRules::start_level(const jpeg::FrameHeader& header, uint8_t process) {
  const Size scale = tile_->scale;
  if (level_) {
    end_level(tile_offset_);
    report_.expect(scale.width <= level_->scale.width && scale.height <= level_->scale.height,
                   "T.84 E.3", tile_offset_ + 4, "a level follows one of higher resolution");
  }
  model_ = header;
  level_ = Level{scale, divided(image_.grid, scale), header.size, process, 0, 0, {}, false};

  // Only tiles at the edges may need padding.
  const uint32_t unit = jpeg::Process::of(process).kind == jpeg::Process::Kind::lossless ? 1 : 8;
  const Size mcu{unit * header.max_sampling().horizontal, unit * header.max_sampling().vertical};
  const Size size = header.size;
  report_.expect((size.width % mcu.width == 0 || size.width >= level_->size.width) &&
                     (size.height % mcu.height == 0 || size.height >= level_->size.height),
                 "T.84 A.1.1", tile_offset_,
                 "tiles of {} x {} are not made of whole MCUs of {} x {}", size.width, size.height,
                 mcu.width, mcu.height);
}

void TilingRules::place_in_level(Size size) {
  Level& level = *level_;
  if (level.lost) return;
  const bool plain = tile_->x == level.next_x && tile_->y == level.next_y;
  const bool scaled = tile_->x == uint64_t{level.next_x} * level.scale.width &&
                      tile_->y == uint64_t{level.next_y} * level.scale.height;
  if (plain != scaled && !level.scaled_offsets) level.scaled_offsets = scaled;
  const Size due{std::min(level.nominal.width, level.size.width - level.next_x),
                 std::min(level.nominal.height, level.size.height - level.next_y)};
  level.lost =
      !report_.expect(due.height != 0, "T.84 E.2", tile_offset_,
                      "a tile follows the last one of its grid") ||
      !report_.expect(level.scaled_offsets.value_or(false) ? scaled : plain, "T.84 E.2",
                      tile_offset_ + 12, "the tile is at {}, {}, but the next place is {}, {}",
                      tile_->x, tile_->y, level.next_x, level.next_y);
  if (level.lost) return;
  report_.expect(size == due, "T.84 A.1.1", tile_offset_,
                 "the tile is {} x {}, but its place is {} x {}", size.width, size.height,
                 due.width, due.height);
  level.next_x += due.width;
  if (level.next_x < level.size.width) return;
  level.next_x = 0;
  level.next_y += due.height;
}

void TilingRules::end_level(uint64_t offset) {
  report_.expect(level_->lost || level_->next_y == level_->size.height, "T.84 E.2", offset,
                 "the tiles from {}, {} on are missing", level_->next_x, level_->next_y);
}

void TilingRules::finish(uint64_t offset) {
  report_.expect(count_ >= 2, "T.84 B.5.2", offset_, "an image of fewer than two tiles has DTI");
  if (!level_ || !sound_) return;
  end_level(offset);
  report_.expect(level_->scale == kUnscaled, "T.84 E.3", offset,
                 "the pyramid ends before its full resolution");
}

}  // namespace stillcodec::conformance
