#include "jpeg/syntax/forecast.h"

#include <algorithm>
#include <utility>

#include "jpeg/syntax/scan_header.h"

namespace stillcodec::jpeg {
namespace {

// In samples. Less work than this is soon done, so it is not worth looking ahead for.
constexpr uint64_t kWorkBetweenLooks = uint64_t{1} << 23;
constexpr size_t kMaxAhead = size_t{1} << 18;

}  // namespace

std::optional<Demand> Forecast::add(const Segment& segment, Bytes ahead) {
  count(segment);
  const uint64_t work = demand_.samples + demand_.composite_pixels;
  ahead = ahead.first(std::min(ahead.size(), kMaxAhead));
  // Looks again only if a quarter of the bytes ahead are new, which keeps the total work linear.
  const uint64_t start = segment.offset + segment.parameters.size();
  if (work - work_at_last_look_ < kWorkBetweenLooks || start + ahead.size() * 3 / 4 < seen_until_) {
    return std::nullopt;
  }
  work_at_last_look_ = work;
  seen_until_ = start + ahead.size();

  Forecast future = *this;
  for (const Segment& next : SegmentReader(ahead)) {
    if (next.marker == kSoi) break;
    if (next.marker == kDnl) return std::nullopt;  // It may lower the height that has been counted.
    future.count(next);
  }
  return future.demand_;
}

void Forecast::count(const Segment& segment) {
  const auto keep = [](auto read, auto& kept) {
    if (read.ok()) kept = read.value();
  };
  if (is_sof(segment.marker)) {
    scans_ = 0;
    FrameHeader& frame = frame_.emplace();
    if (!read_frame_header(segment, frame).ok() || !check_decodable(frame, segment).ok()) {
      frame_.reset();
    }
  } else if (segment.marker == kDnl && frame_) {
    keep(read_count(segment), frame_->size.height);
  } else if (segment.marker == kSos && frame_) {
    count_scan(segment);
    count_drawing();
  } else if (segment.marker == kSrs) {
    keep(read_scan_region(segment), region_);
  } else if (segment.marker == kDti) {
    keep(read_tiled_image(segment), tiling_);
  } else if (segment.marker == kDtt) {
    keep(read_tile_placement(segment), undrawn_tile_);
  }
}

void Forecast::count_scan(const Segment& segment) {
  const Rect area = std::exchange(region_, {}).value_or(Rect::of(frame_->size));
  ScanHeader scan;
  if (!read_scan_header(segment, scan).ok() || !match_components(scan, *frame_, 0).ok()) return;
  demand_.most_scans = std::max(demand_.most_scans, ++scans_);
  // The height of an open-ended scan is not known.
  if (frame_->size.height == kProvisionalHeight || frame_->size.area() > max_pixels_) return;
  const ScanLayout layout = layout_of(scan, *frame_, area);
  const uint64_t units = layout.mcus.area() * layout.units_per_mcu;
  demand_.samples += units * samples_per_unit(frame_->type);
  if (frame_->type.progressive() && !frame_->type.arithmetic) demand_.skippable_blocks += units;
}

void Forecast::count_drawing() {
  const std::optional<TilePlacement> tile = std::exchange(undrawn_tile_, {});
  if (!tile || tiling_.type != static_cast<uint8_t>(Tiling::Type::composite) ||
      tiling_.scale.area() == 0 || frame_->size.height == kProvisionalHeight) {
    return;
  }
  const auto pixels = [](uint32_t start, uint64_t length, uint32_t grid, uint32_t pixel) {
    // The limit on pixels is checked elsewhere. This one keeps the sums from overflowing.
    return std::min<uint64_t>(std::min<uint64_t>(length, grid - std::min(start, grid)) / pixel,
                              1 << 20);
  };
  demand_.composite_pixels += pixels(tile->x, uint64_t{frame_->size.width} * tile->scale.width,
                                     tiling_.grid.width, tiling_.scale.width) *
                              pixels(tile->y, uint64_t{frame_->size.height} * tile->scale.height,
                                     tiling_.grid.height, tiling_.scale.height);
}

}  // namespace stillcodec::jpeg
