// Looks ahead in a scan: for what a restart marker out of turn means, and for a DNL at its end.
#pragma once

#include <cstdint>
#include <optional>

#include "base/input_window.h"

namespace stillcodec::jpeg {

// Finds the marker after the one at the front of the input, without consuming anything.
class MarkerLookahead {
 public:
  // Its code, 0 if there is none, or nothing while more input is needed.
  std::optional<uint8_t> find(const InputWindow& input);

 private:
  size_t searched_ = 2;
};

// Finds the end of the scan that the input is in, without consuming anything.
class LineCountLookahead {
 public:
  // The lines of the DNL segment there, 0 if there is none, or nothing while more input is needed.
  std::optional<uint32_t> find(const InputWindow& input);

 private:
  size_t searched_ = 0;
};

struct Resync {
  bool spurious = false;        // The marker and its data belong nowhere.
  uint32_t lost_intervals = 0;  // Otherwise, so many are missing before its data.
};

// `intervals_left` counts the one that `expected` would start.
Resync resynchronize(uint8_t expected, uint8_t found, uint8_t following, uint32_t intervals_left);

}  // namespace stillcodec::jpeg
