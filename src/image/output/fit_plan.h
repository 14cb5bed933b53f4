// The geometry of `fit`: the size of the result, and how much of the reduction the format can make
// by itself, with a smaller IDCT or from a lower stage or level.
#pragma once

#include "base/decode_options.h"
#include "base/image_info.h"
#include "base/pixel_sink.h"
#include "dsp/lanczos.h"

namespace stillcodec {

// From the pixels that the format gives to the result, both as stored.
struct FitAxes {
  dsp::LanczosAxis across;
  dsp::LanczosAxis down;

  [[nodiscard]] Size inputs() const { return {across.inputs, down.inputs}; }
  [[nodiscard]] Size outputs() const { return {across.outputs, down.outputs}; }
};

class FitPlan {
 public:
  // Lowers the scale in `options`, and moves their region to match.
  static FitPlan make(DecodeOptions& options, const ImageInfo& info);

  // The format's layout may differ from what the headers led one to expect.
  [[nodiscard]] FitAxes axes_for(const PixelLayout& layout, const ImageInfo& info) const;

 private:
  [[nodiscard]] Size result_for(Size size) const;

  Fit fit_;                   // For the picture as stored.
  uint32_t asked_shift_ = 0;  // By the caller.
  uint32_t shift_ = 0;  // The format reduces the picture 2^shift_ times more than the caller asked.
  Rect part_;           // What the caller would get without `fit`, as stored. Only if shift_ > 0.
};

}  // namespace stillcodec
