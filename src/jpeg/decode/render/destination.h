// Where the pixels of one frame or hierarchical sequence go: the whole output, or a tile of it.
#pragma once

#include <cstdint>

#include "base/decode_context.h"
#include "dsp/pixel_converter.h"
#include "jpeg/syntax/frame_header.h"

namespace stillcodec::jpeg {

struct PictureFormat {
  const FrameHeader& header;
  dsp::SampleFormat samples;
  bool scales_in_dct = false;  // So by at most kMaxDctShift.
  // On each axis: 1 if DCR moves a component by an odd number of half pixels.
  Size odd_offsets{};
};

inline constexpr uint32_t kMaxDctShift = 3;

struct Window {
  uint32_t scale_shift = 0;
  Rect view;                  // The part of the scaled picture to draw, which may be empty.
  PixelSink* sink = nullptr;  // Its coordinates start at the corner of the view.
  // Each pixel is drawn as so many, between which a component can then lie. The view is whole.
  Size magnification{1, 1};
  // Where the picture's components go, by their ids, if not in their own order.
  const FrameHeader* model = nullptr;
};

class Destination {
 public:
  // Comes again whenever the picture's height changes.
  virtual Result<Window> open(const PictureFormat& picture, bool provisional) = 0;

 protected:
  ~Destination() = default;
};

// Which of the frame's components has the id of `model`'s at `index`. It is the one at `index`
// unless both have the same ids.
uint32_t component_like(const FrameHeader& frame, const FrameHeader* model, uint32_t index);

// The samples of a component that lie under `area` of the picture.
Rect component_area(const Rect& area, Sampling sampling, Sampling max);

// Configures the decoder's sink for `view` of a picture.
Status configure_output(DecodeContext& context, const PictureFormat& picture, const Rect& view,
                        bool provisional);

// The destination of an image that has no tiles.
class WholeImage final : public Destination {
 public:
  explicit WholeImage(DecodeContext& context) : context_(context) {}

  Result<Window> open(const PictureFormat& picture, bool provisional) override;

 private:
  DecodeContext& context_;
};

}  // namespace stillcodec::jpeg
