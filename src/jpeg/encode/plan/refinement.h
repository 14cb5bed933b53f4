// Selective refinement (T.84 Annex D) as it falls on one picture: the whole image, or a tile.
#pragma once

#include <cstdint>
#include <span>

#include "jpeg/encode/plan/plan.h"

namespace stillcodec::jpeg::encode {

class LocalRefinement {
 public:
  // `frame` is that of the picture, and `place` says where it lies in the image.
  Status create(const Plan& plan, const FrameHeader& frame, const FramePlace& place,
                MemoryBudget& memory);

  // With the regions that touch the picture, in its own pixels. In a hierarchy it is for the last
  // stage alone, which decides how the picture ends up.
  [[nodiscard]] const CodingOptions& coding() const { return coding_; }
  // No region of component refinement touches it. A frame must still have a scan of every
  // component, so all but the first are coded as neutral.
  [[nodiscard]] bool is_colorless() const { return is_colorless_; }

  struct StageAreas {
    Buffer<Rect> areas;  // One for each frame of the stage.
    // No region touches the picture. It must still reach its full size, so one MCU is coded with
    // no difference.
    bool is_blank = false;
  };
  Status find_areas(size_t stage, StageAreas& found, MemoryBudget& memory) const;

  // The bits of CAP1 that this calls for.
  Result<uint8_t> extensions(MemoryBudget& memory) const;

 private:
  const Plan* plan_ = nullptr;
  FrameHeader frame_;
  FramePlace place_;
  CodingOptions coding_;
  Buffer<Rect> regions_;
  bool is_colorless_ = false;
};

}  // namespace stillcodec::jpeg::encode
