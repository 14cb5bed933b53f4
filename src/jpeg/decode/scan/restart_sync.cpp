#include "jpeg/decode/scan/restart_sync.h"

#include <utility>

#include "jpeg/syntax/markers.h"

namespace stillcodec::jpeg {

std::optional<uint8_t> MarkerLookahead::find(const InputWindow& input) {
  const Bytes bytes = input.bytes();
  for (; searched_ + 1 < bytes.size(); ++searched_) {
    const uint8_t code = bytes[searched_ + 1];
    if (bytes[searched_] == 0xFF && code >= kSof0 && code != 0xFF) {
      searched_ = 2;
      return code;
    }
  }
  if (!input.closed()) return std::nullopt;
  searched_ = 2;
  return 0;
}

std::optional<uint32_t> LineCountLookahead::find(const InputWindow& input) {
  constexpr size_t kSegmentSize = 6;
  const Bytes bytes = input.bytes();
  for (; searched_ + 1 < bytes.size(); ++searched_) {
    const uint8_t code = bytes[searched_ + 1];
    if (bytes[searched_] != 0xFF || code < kSof0 || code == 0xFF || is_rst(code)) continue;
    if (code != kDnl) return 0;
    if (bytes.size() - searched_ < kSegmentSize) break;
    return uint32_t{bytes[searched_ + 4]} << 8 | bytes[searched_ + 5];
  }
  return input.closed() ? std::optional<uint32_t>(0) : std::nullopt;
}

// libjpeg decides from `found` alone, and so loses intervals around a marker with a wrong number.
Resync resynchronize(uint8_t expected, uint8_t found, uint8_t following, uint32_t intervals_left) {
  const auto ahead = [&](uint8_t marker) { return static_cast<uint32_t>(marker - expected) & 7; };
  if (is_rst(following)) {
    if (ahead(following) == 0) return {true, 0};
    if (ahead(following) == 1) return {};  // Only its number is wrong.
  }
  return {false, ahead(found) < intervals_left ? ahead(found) : 0};
}

}  // namespace stillcodec::jpeg
