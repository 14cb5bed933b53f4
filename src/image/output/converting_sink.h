// A PixelSink that converts colours on their way to another.
#pragma once

#include "base/color_converter.h"
#include "base/pixel_sink.h"

namespace stillcodec {

class ConvertingSink final : public PixelSink {
 public:
  // `converter` has been opened for `job`. With `has_alpha`, pixels have one more sample than the
  // job says, which goes round the converter.
  ConvertingSink(MemoryBudget& memory, ColorConverter& converter, const ColorJob& job,
                 bool has_alpha, PixelSink& target);

  Status configure(const PixelLayout& layout) override;
  Status write(const PixelBand& band) override;

 private:
  Status convert_beside_alpha(const uint8_t* in, uint8_t* out, uint32_t count);

  MemoryBudget& memory_;
  ColorConverter& converter_;
  ColorJob job_;
  PixelFormat from_;
  PixelFormat to_;
  PixelSink& target_;
  Buffer<uint8_t> strip_;
  Buffer<uint8_t> colors_;
};

}  // namespace stillcodec
