// What has been done to a picture, and what is to be stripped: all that its metadata must follow.
#pragma once

#include "base/diagnostics.h"
#include "jpeg/encode/recode/frame_edit.h"
#include "rewrite/options.h"

namespace stillcodec {

struct Change {
  jpeg::encode::FrameEdit edit;
  Orientation orientation;  // What the edited picture needs, to be shown.
  bool reorients = false;   // It differs from what the file had.
  Strip strip;

  [[nodiscard]] bool drops_thumbnails() const { return strip.thumbnails || edit.moves_pixels(); }
};

// What the stages of an edit share.
struct EditContext {
  const Limits& limits;
  MemoryBudget& memory;
  Diagnostics& diagnostics;

  // For what has to go, though the caller did not ask for that.
  Status note_dropped(const char* what, const char* reason) const {
    return diagnostics.warn_harmless(unsupported(0, "{} was dropped, as {}", what, reason));
  }
};

}  // namespace stillcodec
