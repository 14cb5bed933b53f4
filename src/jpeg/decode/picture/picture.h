// How a picture is kept between its scans and the sink. PictureDecoder chooses one way at the first
// scan, and each has a file of its own in this folder.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "jpeg/decode/frame_decoder.h"
#include "jpeg/decode/frame_observer.h"
#include "jpeg/decode/render/destination.h"
#include "jpeg/syntax/extensions.h"

namespace stillcodec::jpeg {

// What the segments before a frame header say about that frame.
struct FramePrefix {
  std::optional<Expansion> expansion;  // EXP
  std::optional<FrameOffset> region;   // SRF
  uint64_t offset = 0;                 // Of the frame header.
};

// In `end_frame` and `finish`, `whole` is false if the stream was cut. The picture then stays a
// preview.
class Picture : public FrameListener {
 public:
  virtual ~Picture() = default;

  // At the first scan of each frame. `frame` lives until end_frame() has returned, and in a picture
  // of one frame as long as the picture.
  virtual Result<FramePlan> begin_frame(FrameDecoder& frame, const FramePrefix& prefix) = 0;
  // Returns whether this has changed the picture, which makes it a good moment to render.
  virtual Result<bool> end_frame(bool whole) = 0;
  // Draws what has changed.
  virtual Status render() = 0;
  // Follows the last end_frame().
  virtual Status finish(bool whole, uint64_t offset) = 0;
  // After finish(): draws every pixel that is left.
  virtual Status draw_rest() { return {}; }
  // Draws only the top of that rest, and returns whether there is more.
  virtual Result<bool> draw_part() { return false; }

  // Whether the options ask for nothing after the scans so far.
  [[nodiscard]] virtual bool is_satisfied() const { return false; }
  // Whether it ends before the frame `next`, which would make it larger than `scale` asks for.
  virtual bool declines(const FramePrefix& /*next*/) { return false; }
  // After finish(): the height that the frames have given a hierarchy whose DHP has none, or 0.
  [[nodiscard]] virtual uint32_t implied_height() const { return 0; }
};

// For a picture that is drawn. What it refers to outlives the picture.
struct PictureSetup {
  DecodeContext& context;
  Destination& destination;
  PictureFormat format;
  const Buffer<Registration>& registrations;
  Window window;  // Empty while the height is open.
};

using PictureOwner = std::unique_ptr<Picture>;

// For one sequential scan of all components: draws each row as it is decoded, and keeps none.
Status create_streamed_picture(const PictureSetup& setup, PictureOwner& picture);
// For a DCT frame of several scans: keeps its coefficients, and transforms them to draw them.
Status create_coefficient_picture(const PictureSetup& setup, PictureOwner& picture);
// For other lossless frames, and for regions that need not lie on blocks: keeps the samples.
Status create_sample_picture(const PictureSetup& setup, PictureOwner& picture);
// For a hierarchy: keeps the samples of the latest stage, which the next frame refines.
Status create_staged_picture(const PictureSetup& setup, PictureOwner& picture);
// For the transcoder and the tools: draws nothing, and hands each finished frame to `observer`.
Status create_frame_collector(DecodeContext& context, FrameObserver& observer,
                              PictureOwner& picture);

}  // namespace stillcodec::jpeg
