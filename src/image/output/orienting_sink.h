// A PixelSink that turns and mirrors bands on their way to another.
#pragma once

#include <cstdint>

#include "base/memory.h"
#include "base/orientation.h"
#include "base/pixel_sink.h"
#include "image/memory_sink.h"

namespace stillcodec {

class OrientingSink final : public PixelSink {
 public:
  OrientingSink(MemoryBudget& memory, Orientation orientation, PixelSink& target)
      : memory_(memory), orientation_(orientation), target_(target), held_(memory) {}

  Status configure(const PixelLayout& layout) override;
  Status write(const PixelBand& band) override;

  // Passes on what was held back. The place of a pixel is unknown while the height is provisional,
  // and a transposed row of packed bits needs every stored row, so such pictures are kept whole.
  Status flush();

 private:
  Status forward(const PixelBand& band);

  MemoryBudget& memory_;
  Orientation orientation_;
  PixelSink& target_;
  PixelLayout upright_;
  Buffer<Size> upright_planes_;
  Buffer<uint8_t> strip_;
  MemorySink held_;
  bool holding_ = false;
  bool held_changed_ = false;
};

}  // namespace stillcodec
