// A PixelSink that keeps the whole picture.
#pragma once

#include <cstddef>
#include <cstdint>

#include "base/memory.h"
#include "base/pixel_sink.h"

namespace stillcodec {

class MemorySink final : public PixelSink {
 public:
  MemorySink() : memory_(unlimited_) {}
  explicit MemorySink(MemoryBudget& memory) : memory_(memory) {}

  Status configure(const PixelLayout& layout) override;
  Status write(const PixelBand& band) override;

  [[nodiscard]] const PixelLayout& layout() const { return layout_; }
  // One for interleaved output, and none before configure().
  [[nodiscard]] size_t plane_count() const { return planes_.size(); }
  // Rows without gaps. Pixels that were never written are zero.
  [[nodiscard]] Bytes pixels(uint32_t plane = 0) const { return planes_[plane].span(); }
  // The whole of a plane.
  [[nodiscard]] PixelBand band(uint32_t plane = 0) const;

 private:
  MemoryBudget unlimited_;
  MemoryBudget& memory_;
  PixelLayout layout_;
  Buffer<Size> sizes_;
  ObjectArray<Buffer<uint8_t>> planes_;
};

}  // namespace stillcodec
