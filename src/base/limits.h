// What one decode or encode may cost. Each is checked before the memory or time is spent.
#pragma once

#include <cstdint>

namespace stillcodec {

struct Limits {
  uint64_t max_pixels = uint64_t{1} << 28;    // In the decoded picture or region.
  uint64_t max_memory = uint64_t{1} << 31;    // Bytes of working memory.
  uint64_t max_scans = 1000;                  // In one frame.
  uint64_t max_metadata = uint64_t{1} << 26;  // Bytes of profiles, comments and the like.
  uint64_t max_samples = uint64_t{1} << 32;   // Summed over frames, tiles, layers and planes.
};

}  // namespace stillcodec
