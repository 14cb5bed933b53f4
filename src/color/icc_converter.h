// Colour management: converts pixels from an ICC profile to sRGB or Display P3, at the perceptual
// intent and with black point compensation.
#pragma once

#include "color/pixel_kernel.h"
#include "color/target.h"

namespace stillcodec::color {

// Its memory follows the size of the profile, which is limited (color/profile.h).
class IccConverter final : public ColorConverter {
 public:
  explicit IccConverter(Target target) : target_(target) {}

  Result<bool> open(const ColorJob& job) override;
  Status convert(const uint8_t* in, uint8_t* out, uint32_t count) override;

 private:
  Result<bool> add_source(const ColorJob& job);
  [[nodiscard]] bool changes_colors(const ColorJob& job) const;

  Target target_;
  MemoryBudget memory_;
  Pipeline pipeline_;  // From the pixels to the target's linear RGB.
  KernelOwner kernel_;
};

}  // namespace stillcodec::color
