// Turning, cropping and greying a frame without loss. Only whole MCUs can be moved, so the edges
// that become the top and the left of the result must lie on their grid.
#pragma once

#include "base/orientation.h"
#include "jpeg/syntax/frame_header.h"

namespace stillcodec::jpeg::encode {

struct EditRequest {
  Orientation turn;
  std::optional<Rect> region{};  // Of the turned and trimmed picture. It is clipped to that.
  bool gray = false;             // Keep only the first component.
  bool trim = false;             // Part-MCUs that the turn would move may be dropped.

  [[nodiscard]] bool moves_pixels() const { return turn.number != 1 || region; }
};

struct FrameEdit {
  Orientation turn;
  Size whole;   // Of the frame as it was.
  Rect source;  // The part of it that is kept.
  bool gray = false;

  [[nodiscard]] Size result_size() const { return turn.upright(source.size()); }
  [[nodiscard]] bool moves_pixels() const { return turn.number != 1 || source.size() != whole; }

  [[nodiscard]] FrameHeader apply(const FrameHeader& header) const;
  // In the data units of a component of the frame as it was.
  [[nodiscard]] Rect units_of(const FrameHeader& header, size_t component) const;
};

// Fails unless the edit is exact.
Result<FrameEdit> plan_edit(const FrameHeader& header, const EditRequest& request);

}  // namespace stillcodec::jpeg::encode
