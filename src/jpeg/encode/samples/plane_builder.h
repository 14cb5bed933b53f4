// From the caller's pixels to the components of a frame: colour conversion, subsampling, padding.
#pragma once

#include <cstddef>
#include <cstdint>

#include "base/color_space.h"
#include "base/pixel_sink.h"
#include "jpeg/encode/frame/frame_data.h"

namespace stillcodec::jpeg::encode {

class PlaneBuilder {
 public:
  // `color_space` is that of the frame.
  PlaneBuilder(const PixelLayout& input, ColorSpace color_space)
      : input_(input), color_space_(color_space) {}

  // The frame has its sample planes.
  Status start(MemoryBudget& memory, FrameData& frame);

  // `pixels` is the band's first row. For planar input it is the start of the first plane.
  void build_band(uint32_t band, const uint8_t* pixels, size_t stride);

 private:
  void copy_planes(uint32_t band, const uint8_t* planes);
  void convert_420(uint32_t band, const uint8_t* pixels, size_t stride);
  void convert(uint32_t band, const uint8_t* pixels, size_t stride);
  template <typename Sample>
  void split_row(const Sample* pixels, uint32_t y);
  void subsample(size_t component, uint32_t group);
  // Where row y of a component goes at full resolution: its plane, or the rows to subsample.
  uint16_t* full_row(size_t component, uint32_t y);
  [[nodiscard]] uint32_t rows_in(uint32_t band) const;
  [[nodiscard]] bool converts_color() const;

  PixelLayout input_;
  ColorSpace color_space_;
  FrameData* frame_ = nullptr;
  Sampling max_;
  // Vmax rows for each component, and as many for the chroma that a grey frame drops.
  Buffer<uint16_t> full_rows_;
  size_t full_stride_ = 0;
};

}  // namespace stillcodec::jpeg::encode
