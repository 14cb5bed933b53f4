#include "jbig/encode/adaptive_search.h"

#include <algorithm>
#include <bit>

namespace stillcodec::jbig {

Status AdaptiveSearch::start(const Header& header, uint32_t layer, MemoryBudget& memory) {
  left_ = header.max_offset_x;
  right_ = static_cast<int32_t>(header.layer_size(layer).width) - (layer == 0 ? 2 : 0);
  const Offset usual = default_offset(layer == 0);
  STILLCODEC_TRY(candidates_.push_back(memory, {usual, 0}));
  for (int y = 0; y <= header.max_offset_y; ++y) {
    for (int x = y == 0 ? 1 : -left_; x <= left_; ++x) {
      const Offset offset{static_cast<int8_t>(x), static_cast<uint8_t>(y)};
      if (offset == usual || !is_allowed(offset, header, layer)) continue;
      STILLCODEC_TRY(candidates_.push_back(memory, {offset, 0}));
    }
  }
  return {};
}

void AdaptiveSearch::begin_stripe() {
  for (Candidate& candidate : candidates_) candidate.matches = 0;
  all_ = 0;
  counting_ = candidates_.size() > 1;
}

void AdaptiveSearch::count_row(const bilevel::BitRows& rows, uint32_t y, uint32_t top,
                               const uint8_t* coded) {
  using bilevel::load_pixels;
  for (int32_t x = left_; x < right_; x += 32) {
    const uint64_t mask = load_pixels(coded, x) & ~(~uint64_t{0} << std::min(32, right_ - x));
    if (mask == 0) continue;
    all_ += std::popcount(mask);
    const uint64_t pixels = load_pixels(rows.row(y), x);
    for (auto& [offset, matches] : candidates_) {
      matches +=
          std::popcount(mask & ~(pixels ^ load_pixels(rows.above(y, offset.y, top), x - offset.x)));
    }
  }
}

Offset AdaptiveSearch::decide(Offset present) {
  counting_ = false;
  const int32_t usual = candidates_[0].matches;
  const Candidate* best = &candidates_[1];
  int32_t least = best->matches;
  int32_t now = usual;
  for (const Candidate& candidate : candidates_.span().subspan(1)) {
    if (candidate.matches > best->matches) best = &candidate;
    least = std::min(least, candidate.matches);
    if (candidate.offset == present) now = candidate.matches;
  }

  const int32_t most = best->matches;
  const int32_t misses = all_ - most;
  const int32_t margin = std::max(misses, all_ / 16);
  const bool is_better = misses < all_ / 8 && most - now > margin && most - (all_ - now) > margin;
  const bool stands_out =
      most - least > all_ / 4 &&
      (present != Offset{} || std::max(most, usual) - std::min(least, usual) > all_ / 8);
  return is_better && stands_out ? best->offset : present;
}

}  // namespace stillcodec::jbig
