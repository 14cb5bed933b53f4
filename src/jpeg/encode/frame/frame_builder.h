// From bands of pixels to what the scans of a frame code: its blocks, or its samples.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "jpeg/encode/frame/frame_data.h"
#include "jpeg/encode/plan/plan.h"

namespace stillcodec::jpeg::encode {

class FrameBuilder {
 public:
  virtual ~FrameBuilder() = default;

  // Gives the frame its planes. `held` is how much of the result it keeps.
  virtual Status start(MemoryBudget& memory, const FramePlace& place, Extent held) = 0;
  // `pixels` is the band's first row. For planar input it is the start of the first plane.
  virtual void take_band(uint32_t band, const uint8_t* pixels, size_t stride) = 0;
  // Follows take_band() of the band that is lag() further down, or of the last.
  virtual void finish_band(uint32_t band) = 0;
  [[nodiscard]] virtual uint32_t lag() const { return 0; }
};

// The builder that the plan calls for.
Status create_frame_builder(const Plan& plan, FrameData& frame,
                            std::unique_ptr<FrameBuilder>& builder);

}  // namespace stillcodec::jpeg::encode
