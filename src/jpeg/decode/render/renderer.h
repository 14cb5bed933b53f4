// Draws part of a picture: components in, bands of pixels out.
#pragma once

#include <cstdint>
#include <span>

#include "base/decode_context.h"
#include "dsp/pixel_converter.h"
#include "jpeg/decode/render/component_rows.h"
#include "jpeg/decode/render/destination.h"

namespace stillcodec::jpeg {

class Renderer {
 public:
  explicit Renderer(DecodeContext& context) : context_(context) {}

  // `filtered` allows the triangle filter, which lossless pictures do without.
  Status configure(const PictureFormat& picture, SampleSource& source, const Window& window,
                   bool filtered, std::span<const Registration> registrations);

  // `area` is in the scaled picture, and is clipped to the view. With `follows`, it lies below the
  // last one and the source has only gained rows since.
  Status draw(const Rect& area, bool follows);

  [[nodiscard]] const Window& window() const { return window_; }
  // Whether a row of pixels can depend on the samples under the next.
  [[nodiscard]] bool reads_next_row() const;
  // Whether more than the mean of each of a component's blocks shows.
  [[nodiscard]] bool shows_detail(uint32_t component) const {
    return component < components_.size() && components_[component].unit_size() > 1;
  }

 private:
  Status draw_pixels(const Rect& area, bool follows);
  Status draw_plane(uint32_t component, const Rect& area, bool follows);

  DecodeContext& context_;
  const FrameHeader* header_ = nullptr;
  Window window_;
  PixelLayout layout_;
  ObjectArray<ComponentRows> components_;
  dsp::PixelConverter converter_;
  dsp::SampleFormat samples_;
  Buffer<uint8_t> band_;
};

}  // namespace stillcodec::jpeg
