// What the application profiles of SPIFF demand of a file (T.84 F.1.2).
#pragma once

#include <cstdint>

#include "spiff/header.h"

namespace stillcodec::spiff {

// The processes that the profiles name.
inline constexpr uint8_t kBaseline = 1;
inline constexpr uint8_t kSpectralSelection = 6;
inline constexpr uint8_t kFullProgression = 10;

// What the rest of the file does.
struct Usage {
  uint8_t process = 0;  // Of JPEG data, as T.83 numbers it.
  size_t scans = 0;
  bool extensions = false;  // Of T.84.
  bool orientation = false;
  bool indirect_data = false;
  bool beyond_t85 = false;  // Of JBIG data.
};

// What the header's profile demands and the file lacks, or null.
const char* unmet_demand(const Header& header, const Usage& usage);

}  // namespace stillcodec::spiff
