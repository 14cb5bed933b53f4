#include "color/icc_converter.h"

#include <cmath>

#include "color/device_model.h"

namespace stillcodec::color {
namespace {

const char* name_of(DeviceSpace space) {
  return space == DeviceSpace::gray ? "grey" : space == DeviceSpace::rgb ? "RGB" : "CMYK";
}

}  // namespace

Result<bool> IccConverter::open(const ColorJob& job) {
  kernel_.reset();
  pipeline_ = {};
  STILLCODEC_ASSIGN(const bool is_additive, add_source(job));
  pipeline_.add(colorants_of(target_).inverse());
  if (is_additive && !changes_colors(job)) return false;

  if (job.space == DeviceSpace::gray) {
    STILLCODEC_TRY(create_gray_kernel(memory_, job, pipeline_, kernel_));
  } else if (job.space == DeviceSpace::cmyk && job.from.bit_depth == 8) {
    STILLCODEC_TRY(create_ink_kernel(memory_, job, pipeline_, kernel_));
  } else if (is_additive && job.from.bit_depth == 8 && job.from == job.to) {
    STILLCODEC_TRY(create_matrix_kernel(job, pipeline_, kernel_));
  }
  if (!kernel_) STILLCODEC_TRY(create_general_kernel(memory_, job, pipeline_, kernel_));
  return true;
}

Status IccConverter::convert(const uint8_t* in, uint8_t* out, uint32_t count) {
  kernel_->convert(in, out, count);
  return {};
}

// Gives true if each channel adds its own light, whatever the others are.
Result<bool> IccConverter::add_source(const ColorJob& job) {
  if (job.profile.empty()) {
    const bool is_ink = job.space == DeviceSpace::cmyk;
    if (is_ink) STILLCODEC_TRY(pipeline_.add_ink_to_light());
    STILLCODEC_TRY(add_srgb_model(memory_, pipeline_));
    return !is_ink;
  }
  STILLCODEC_ASSIGN(const Profile profile, Profile::read(job.profile));
  // A grey picture often keeps the profile of the colour picture that it was made from.
  const bool is_gray_rgb = job.space == DeviceSpace::gray && profile.space() == DeviceSpace::rgb;
  if (profile.space() != job.space && !is_gray_rgb) {
    return malformed(kNoOffset, "it is for {}, and the picture is {}", name_of(profile.space()),
                     name_of(job.space));
  }
  STILLCODEC_TRY(add_device_model(memory_, profile, pipeline_));
  return !has_lookup_table(profile);
}

// There are dozens of sRGB profiles, which differ in their rounding. So a profile is known by what
// it does: one that hardly moves any grey, primary or secondary colour is the target's.
bool IccConverter::changes_colors(const ColorJob& job) const {
  const uint32_t last_hue = 7;  // One bit for each channel, so this is grey.
  for (uint32_t hue = job.space == DeviceSpace::gray ? last_hue : 1; hue <= last_hue; ++hue) {
    // In levels of 255. Rounding shows most in the unlit channel of a bright colour.
    const float tolerance = (hue == last_hue ? 0.5F : 1.5F) / 255;
    for (uint32_t level = 0; level <= 255; level += hue == last_hue ? 1 : 51) {
      Color given;
      for (size_t i = 0; i < 3; ++i) {
        given.value[i] = static_cast<float>(level * (hue >> i & 1)) / 255;
      }
      Color light = given;
      pipeline_.apply({&light, 1});
      // Unclamped, as a wider gamut shows only in light below 0 or above 1.
      for (size_t i = 0; i < 3; ++i) {
        if (!(std::abs(encode_light(light.value[i]) - given.value[i]) < tolerance)) return true;
      }
    }
  }
  return false;
}

}  // namespace stillcodec::color
