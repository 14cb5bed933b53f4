// From a device's values to the colours that they stand for, as a profile describes them at the
// perceptual intent.
#pragma once

#include "color/pipeline.h"
#include "color/profile.h"

namespace stillcodec::color {

// Whether the model is a lookup table. Otherwise each channel has a curve and adds its own light.
bool has_lookup_table(const Profile& profile);

// Both add the steps that lead to XYZ under kWhite, where the device's black is 0. Grey comes in
// the first three values alike.
Status add_device_model(MemoryBudget& memory, const Profile& profile, Pipeline& pipeline);
Status add_srgb_model(MemoryBudget& memory, Pipeline& pipeline);

}  // namespace stillcodec::color
