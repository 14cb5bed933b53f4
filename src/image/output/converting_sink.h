// A PixelSink that converts colours on their way to another.
#pragma once

#include "base/color_converter.h"
#include "base/pixel_sink.h"

namespace stillcodec {

class ConvertingSink final : public PixelSink {
 public:
  // `converter` has been opened for `job`.
  ConvertingSink(MemoryBudget& memory, ColorConverter& converter, const ColorJob& job,
                 PixelSink& target)
      : memory_(memory), converter_(converter), from_(job.from), to_(job.to), target_(target) {}

  Status configure(const PixelLayout& layout) override;
  Status write(const PixelBand& band) override;

 private:
  MemoryBudget& memory_;
  ColorConverter& converter_;
  PixelFormat from_;
  PixelFormat to_;
  PixelSink& target_;
  Buffer<uint8_t> strip_;
};

}  // namespace stillcodec
