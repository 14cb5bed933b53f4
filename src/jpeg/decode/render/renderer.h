// Draws part of a picture: components in, bands of pixels out.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "base/decode_context.h"
#include "dsp/pixel_converter.h"
#include "jpeg/decode/render/component_rows.h"
#include "jpeg/decode/render/destination.h"
#include "jpeg/decode/render/rows_420.h"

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

  // For a picture that is drawn again and again: keeps the samples of each component, so that only
  // those that change are transformed anew.
  void keep_samples();

  [[nodiscard]] const Window& window() const { return window_; }
  // Whether a row of pixels can depend on the samples under the next.
  [[nodiscard]] bool reads_next_row() const;
  // Whether more than the mean of each of a component's blocks shows.
  [[nodiscard]] bool shows_detail(uint32_t component) const {
    return std::any_of(components_.begin(), components_.end(), [&](const ComponentRows& rows) {
      return rows.component() == component && rows.unit_size() > 1;
    });
  }

 private:
  Status draw_pixels(const Rect& area, bool follows);
  Status convert_row(uint32_t y, uint8_t* out);
  Status draw_plane(uint32_t component, const Rect& area, bool follows);

  DecodeContext& context_;
  const FrameHeader* header_ = nullptr;
  Window window_;
  PixelLayout layout_;
  ObjectArray<ComponentRows> components_;
  dsp::PixelConverter converter_;
  Rows420 rows_420_;
  dsp::SampleFormat samples_;
  Buffer<uint8_t> band_;
};

}  // namespace stillcodec::jpeg
