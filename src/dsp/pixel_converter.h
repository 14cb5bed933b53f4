// Turns one row of full-resolution components into interleaved pixels, RGBA or native.
#pragma once

#include <cstdint>
#include <span>

#include "base/color_space.h"
#include "base/decode_options.h"
#include "base/memory.h"
#include "base/pixel_sink.h"

namespace stillcodec::dsp {

// Samples take a byte up to 8 bits, and a uint16_t above.
struct SampleFormat {
  uint32_t components = 0;
  uint32_t bit_depth = 8;  // 2 to 16.
  // Has `components` components, or is unknown: RGBA then shows the first one as grey.
  ColorSpace color_space = ColorSpace::unknown;
  bool inverted_ink = false;  // CMYK as Adobe writes it, where 0 is full ink.

  [[nodiscard]] uint32_t sample_bytes() const { return bit_depth > 8 ? 2 : 1; }
  // Without its planes.
  [[nodiscard]] PixelLayout layout(Output output, Size size) const {
    const bool rgba = output == Output::rgba;
    return {size, rgba ? 4 : components, rgba ? 8 : bit_depth, {}, false};
  }
};

class PixelConverter {
 public:
  // `output` is not planes.
  Status configure(MemoryBudget& memory, const SampleFormat& format, Output output, uint32_t width);

  // The leading components that convert() reads.
  [[nodiscard]] uint32_t components_used() const;

  // Rows in and out are aligned for their samples, and have kRowPadding (upsample.h).
  void convert(std::span<const uint8_t* const> rows, uint8_t* out);

 private:
  using Rows = std::array<const uint8_t*, 4>;

  void convert_to_rgb(Rows& rows);
  void convert_ycbcr(Rows& rows);
  void write_rgba(Rows& rows, uint8_t* out);
  void write_native(std::span<const uint8_t* const> rows, uint8_t* out) const;

  // Four rows at the source's depth, then four more.
  template <typename Sample = uint8_t>
  Sample* scratch(size_t row) {
    return reinterpret_cast<Sample*>(scratch_.data() + row * scratch_stride_);
  }

  SampleFormat format_;
  Output output_ = Output::rgba;
  uint32_t width_ = 0;
  Buffer<uint8_t> scratch_;
  size_t scratch_stride_ = 0;
};

}  // namespace stillcodec::dsp
