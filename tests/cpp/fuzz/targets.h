// The fuzz targets. libFuzzer drives them from driver/, and replay_test.cpp repeats what it
// found.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "base/limits.h"
#include "base/memory.h"

namespace stillcodec::fuzz {

// An input is this many bytes that choose options, and then a file.
inline constexpr size_t kOptionBytes = 8;

// Small, so that each input is quick.
inline constexpr Limits kLimits{.max_pixels = 1 << 15,
                                .max_memory = 4 << 20,
                                .max_scans = 50,
                                .max_metadata = 1 << 14,
                                .max_samples = 1 << 18};

// Returns the promise that the input breaks, or nothing. The sanitizers report the rest.
using Check = std::string (*)(Bytes options, Bytes file);

struct Target {
  std::string_view name;
  Check check;

  [[nodiscard]] std::string run(Bytes input) const;
};

std::span<const Target> targets();

// In decoding.cpp.
std::string check_detected_format(Bytes options, Bytes file);
std::string check_jbig(Bytes options, Bytes file);
std::string check_fax(Bytes options, Bytes file);
std::string check_tiff(Bytes options, Bytes file);

// In editing.cpp.
std::string check_profile(Bytes options, Bytes file);
std::string check_edits(Bytes options, Bytes file);

}  // namespace stillcodec::fuzz
