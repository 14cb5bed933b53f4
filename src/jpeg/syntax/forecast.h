// Adds up the work that the headers of a stream ask for, and looks ahead through the bytes that
// have arrived. A small file with endless scans, frames or tiles is then refused before it has used
// up the limits, which for a large picture would take many seconds.
#pragma once

#include <cstdint>
#include <optional>

#include "jpeg/syntax/extensions.h"
#include "jpeg/syntax/frame_header.h"

namespace stillcodec::jpeg {

// What a data unit of a scan counts as against Limits::max_samples. A progressive scan does a part
// of the work on each block, and a Huffman one can skip most.
constexpr uint32_t samples_per_unit(FrameType type) {
  if (type.lossless()) return 1;
  return !type.progressive() ? 64 : type.arithmetic ? 8 : 2;
}

struct Demand {
  uint64_t samples = 0;
  uint64_t skippable_blocks = 0;  // Those of `samples` in progressive Huffman scans.
  uint64_t composite_pixels = 0;  // That composite tiles draw.
  uint64_t most_scans = 0;        // In one frame.
};

class Forecast {
 public:
  // The height of a frame with more pixels than this is not taken at its word.
  explicit Forecast(uint64_t max_pixels = UINT64_MAX) : max_pixels_(max_pixels) {}

  // Takes every segment in turn. Now and then, as the work adds up, it gives the demand of the
  // stream up to the end of `ahead`, the bytes after the segment.
  std::optional<Demand> add(const Segment& segment, Bytes ahead);

 private:
  // A segment that cannot be read counts for nothing.
  void count(const Segment& segment);
  void count_scan(const Segment& segment);
  void count_drawing();

  uint64_t max_pixels_;
  Demand demand_;
  uint64_t work_at_last_look_ = 0;
  uint64_t seen_until_ = 0;
  std::optional<FrameHeader> frame_;
  uint64_t scans_ = 0;
  std::optional<Rect> region_;
  TiledImage tiling_;
  std::optional<TilePlacement> undrawn_tile_;
};

}  // namespace stillcodec::jpeg
