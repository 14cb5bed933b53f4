#include "jpeg/decode/frame_height.h"

#include <algorithm>

namespace stillcodec::jpeg {
namespace {

bool is_placeholder(uint32_t height) { return height == 0 || height == kProvisionalHeight; }

}  // namespace

// Scanners write any large height, so one that is over the limit waits for the data too.
FrameHeight::FrameHeight(DecodeContext& context, Size& size, FrameRole role)
    : context_(context),
      size_(size),
      role_(role),
      claimed_(size.height),
      open_(is_placeholder(claimed_) ||
            (role == FrameRole::whole_image && !check_limit(claimed_).ok())) {
  if (claimed_ == 0) size_.height = kProvisionalHeight;
}

Status FrameHeight::check_limit(uint32_t lines) const {
  if (context_.options.region) return {};
  return context_.check_pixels(context_.scaled({size_.width, lines}));
}

// The error names the height in the header, if that may be the real one.
Status FrameHeight::check(uint32_t lines) const {
  if (check_limit(lines).ok()) return {};
  return check_limit(is_placeholder(claimed_) ? lines : std::max(lines, claimed_));
}

Result<bool> FrameHeight::define(uint32_t lines, uint32_t scans, uint64_t offset) {
  if (lines == size_.height && !open_) return false;
  if (lines == 0 || lines > size_.height || scans != 1 || (role_ == FrameRole::stage && !open_)) {
    STILLCODEC_TRY(
        context_.warn(malformed(offset, "a DNL segment that gives {} lines is out of place", lines),
                      lines > size_.height));
    return false;
  }
  STILLCODEC_TRY(close(lines));
  return true;
}

// A tile or a stage has its place already, as have rows that were turned or fitted on their way
// out.
bool FrameHeight::may_rise() const {
  const bool is_turned = context_.options.orient && context_.info.orientation.number != 1;
  return role_ == FrameRole::whole_image && !open_ && !is_turned && !context_.options.fit;
}

bool FrameHeight::places_rows() const {
  const Orientation turn = context_.info.orientation;
  return context_.options.orient && !open_ && (turn.mirrors_y() || turn.transposes());
}

Status FrameHeight::raise(uint32_t lines) {
  STILLCODEC_TRY(check_limit(lines));
  size_.height = lines;
  return {};
}

Status FrameHeight::settle(uint32_t lines_coded, ScanEnding first_scan, uint64_t offset) {
  // Data that breaks off says less about the height than the header does, unless that is too large.
  const bool claim_stands =
      !first_scan.ends_with_row && (!first_scan.has_rows || check_limit(claimed_).ok());
  if (claimed_ != 0 && claim_stands) return close(claimed_);
  const uint32_t lines = std::clamp(lines_coded, 1U, size_.height);
  if (lines == size_.height) return close(lines);
  // A height that is no placeholder may be right, and the file cut short.
  STILLCODEC_TRY(context_.warn(truncated(offset,
                                         "the frame header gives {} lines and no DNL segment "
                                         "follows, so the height is the {} lines that were coded",
                                         claimed_, lines),
                               !first_scan.ends_with_row || !is_placeholder(claimed_)));
  return close(lines);
}

Status FrameHeight::close(uint32_t lines) {
  if (open_) STILLCODEC_TRY(check(lines));
  size_.height = lines;
  open_ = false;
  return {};
}

}  // namespace stillcodec::jpeg
