// The height of a frame. The header may leave it open, and then a DNL segment after the first scan
// gives it (T.81 B.2.5), or else the end of that scan's data does.
#pragma once

#include <cstdint>

#include "base/decode_context.h"
#include "jpeg/decode/scan/scan_decoder.h"

namespace stillcodec::jpeg {

enum class FrameRole : uint8_t { whole_image, tile, stage };

class FrameHeight {
 public:
  // `size` is that of the frame header, and this keeps it up to date. While the height is open, it
  // has the most lines that the frame can get.
  FrameHeight(DecodeContext& context, Size& size, FrameRole role);

  [[nodiscard]] bool is_open() const { return open_; }
  // Fails if a frame of this many lines would exceed the limit on pixels.
  Status check(uint32_t lines) const;

  // Follows a DNL segment that comes after `scans` scans. Returns whether it has set the height.
  Result<bool> define(uint32_t lines, uint32_t scans, uint64_t offset);
  [[nodiscard]] bool may_rise() const;
  // Whether the place of a row in the upright picture depends on the height in the header.
  [[nodiscard]] bool places_rows() const;
  // For a DNL segment that has been seen ahead, while the first scan goes on.
  Status raise(uint32_t lines);
  // Closes an open height for which no DNL has come.
  Status settle(uint32_t lines_coded, ScanEnding first_scan, uint64_t offset);

 private:
  Status check_limit(uint32_t lines) const;
  Status close(uint32_t lines);

  DecodeContext& context_;
  Size& size_;
  FrameRole role_;
  uint32_t claimed_;  // By the header.
  bool open_;
};

}  // namespace stillcodec::jpeg
