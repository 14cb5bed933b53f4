#include "base/decode_context.h"

#include <algorithm>

namespace stillcodec {

Status DecodeContext::check_pixels(Size size) const {
  if (size.area() <= options.limits.max_pixels) return {};
  return over_limit("a picture of {} x {} has more than {} pixels (limits.maxPixels)", size.width,
                    size.height, options.limits.max_pixels);
}

Status DecodeContext::configure_output(const PixelLayout& layout) {
  STILLCODEC_TRY(check_pixels(layout.size));
  // Within the pixel limit, 255 channels would still be 64 GiB.
  if (layout.channels > 4 && layout.size.area() > options.limits.max_samples / layout.channels) {
    return over_limit("the picture has more than {} samples (limits.maxSamples)",
                      options.limits.max_samples);
  }
  return sink.configure(layout);
}

Status DecodeContext::check_samples(uint64_t total) const {
  if (total <= max_samples_) return {};
  return over_limit("the file asks for more than {} samples to be decoded (limits.maxSamples)",
                    max_samples_);
}

Status DecodeContext::spend_samples(uint64_t count) {
  STILLCODEC_TRY(check_samples(saturating_add(samples_spent_, count)));
  samples_spent_ += count;
  return {};
}

}  // namespace stillcodec
