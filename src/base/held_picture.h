// The pixels of a picture, kept for an encoder that can be chosen only when all have been seen.
#pragma once

#include <cstdint>
#include <memory>

#include "base/format_encoder.h"
#include "base/pixel_sink.h"

namespace stillcodec {

class HeldPicture {
 public:
  HeldPicture(const PixelLayout& layout, MemoryBudget& memory) : layout_(layout), memory_(memory) {}

  Status append(Bytes rows);
  [[nodiscard]] const PixelLayout& layout() const { return layout_; }
  [[nodiscard]] const uint8_t* pixels() const { return pixels_.data(); }

  // Starts to replay the picture to `encoder`.
  void replay_to(std::unique_ptr<FormatEncoder> encoder);
  [[nodiscard]] bool is_replaying() const { return encoder_ != nullptr; }
  // Gives it some rows, or lets it do a part of its finish. The last part frees the encoder.
  Status replay_part();

 private:
  PixelLayout layout_;
  MemoryBudget& memory_;
  Buffer<uint8_t> pixels_;
  std::unique_ptr<FormatEncoder> encoder_;
  uint32_t next_row_ = 0;
};

}  // namespace stillcodec
