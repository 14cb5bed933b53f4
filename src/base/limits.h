// What one decode or encode may cost. Each is checked before the memory or time is spent.
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/status.h"

namespace stillcodec {

constexpr uint64_t saturating_add(uint64_t a, uint64_t b) {
  return a + std::min(b, UINT64_MAX - a);
}

struct Limits {
  uint64_t max_pixels = uint64_t{1} << 28;    // In the decoded picture or region.
  uint64_t max_memory = uint64_t{1} << 31;    // Bytes of working memory.
  uint64_t max_scans = 1000;                  // In one frame.
  uint64_t max_metadata = uint64_t{1} << 26;  // Bytes of profiles, comments and the like.
  // Summed over frames, scans, tiles, layers and planes.
  uint64_t max_samples = kDefaultMaxSamples;
  uint64_t max_directories = uint64_t{1} << 16;  // Of a TIFF file.

  static constexpr uint64_t kDefaultMaxSamples = uint64_t{1} << 32;

  Status check_scans(uint64_t count) const {
    if (count <= max_scans) return {};
    return over_limit("a frame has more than {} scans (limits.maxScans)", max_scans);
  }

  // The working memory that a picture may take. Rows are padded, so without this bound a picture
  // one pixel wide could take hundreds of bytes for each.
  static constexpr uint64_t memory_for(uint64_t pixels) {
    return 32 * std::min(pixels, uint64_t{1} << 56) + (uint64_t{16} << 20);
  }

  // For a format that can code the same samples again and again. Left at its default, the limit
  // is no more than 16 times the picture, and an allowance for small ones.
  [[nodiscard]] constexpr uint64_t max_samples_for(uint64_t pixels, uint32_t components) const {
    if (max_samples != kDefaultMaxSamples) return max_samples;
    return std::min(max_samples, 16 * std::min(pixels, max_samples) * components + (1 << 24));
  }
};

}  // namespace stillcodec
