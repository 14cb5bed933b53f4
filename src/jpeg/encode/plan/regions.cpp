#include "jpeg/encode/plan/regions.h"

#include <algorithm>

namespace stillcodec::jpeg::encode {
namespace {

struct Span {
  uint32_t begin;
  uint32_t end;
};

Span align(uint64_t begin, uint64_t length, uint64_t scale, uint64_t step, uint64_t limit) {
  const uint64_t cell = scale * step;
  const uint64_t end = (begin + length + cell - 1) / cell * step;
  return {static_cast<uint32_t>(begin / cell * step), static_cast<uint32_t>(std::min(end, limit))};
}

}  // namespace

Status check_inside(const Rect& region, Size picture, const char* option) {
  if (!region.empty() && region.x < picture.width && region.y < picture.height) return {};
  return bad_argument("{} has a region at ({}, {}), outside the picture, which is {} x {}", option,
                      region.x, region.y, picture.width, picture.height);
}

Rect align_region(const Rect& region, const FrameHeader& frame, Size scale) {
  const Sampling max = frame.max_sampling();
  const uint64_t unit = frame.type.unit_size();
  const Span x =
      align(region.x, region.width, scale.width, unit * max.horizontal, frame.size.width);
  const Span y =
      align(region.y, region.height, scale.height, unit * max.vertical, frame.size.height);
  return Rect::between(x.begin, y.begin, x.end, y.end);
}

Status align_regions(std::span<const Rect> regions, const FrameHeader& frame, Size scale,
                     MemoryBudget& memory, Buffer<Rect>& aligned) {
  aligned.clear();
  for (const Rect& region : regions) {
    Rect rect = align_region(region, frame, scale);
    const auto overlaps = [&](const Rect& other) { return !intersect(rect, other).empty(); };
    for (Rect* met;
         (met = std::find_if(aligned.begin(), aligned.end(), overlaps)) != aligned.end();) {
      rect = unite(rect, *met);
      std::copy(met + 1, aligned.end(), met);
      aligned.truncate(aligned.size() - 1);
    }
    STILLCODEC_TRY(aligned.push_back(memory, rect));
    Rect* place = std::find_if(aligned.begin(), aligned.end(), [&](const Rect& other) {
      return std::pair(other.y, other.x) >= std::pair(rect.y, rect.x);
    });
    std::rotate(place, aligned.end() - 1, aligned.end());
  }
  return {};
}

}  // namespace stillcodec::jpeg::encode
