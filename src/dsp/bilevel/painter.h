// Turns rows of bit planes into the output that the caller asked for, and sends it in bands.
#pragma once

#include <cstdint>
#include <span>

#include "base/decode_context.h"
#include "base/geometry.h"
#include "base/memory.h"

namespace stillcodec::bilevel {

inline constexpr uint32_t kMaxPlanes = 16;

struct SourceRow {
  const uint8_t* pixels = nullptr;  // Null if the row has not been decoded.
  uint32_t shift = 0;               // Each pixel covers 2^shift columns of the picture.
};

class Painter {
 public:
  explicit Painter(DecodeContext& context) : context_(context) {}

  // One plane is a bi-level picture. More are the bits of grey samples, the highest first.
  Status configure(const Rect& view, uint32_t planes, bool gray_code, bool provisional);

  // Row `y` of the picture. Consecutive rows share a band, until flush().
  Status paint(uint32_t y, std::span<const SourceRow> planes);
  Status flush();

 private:
  const uint8_t* line_of(const SourceRow& source);
  void paint_bilevel(const SourceRow& source, uint8_t* out);
  void paint_gray(std::span<const SourceRow> planes, uint8_t* out);

  DecodeContext& context_;
  Rect view_;
  Size plane_size_;
  bool gray_code_ = true;
  size_t stride_ = 0;
  uint32_t band_capacity_ = 0;  // In rows.
  Rect band_;                   // The rows waiting in `band_bytes_`, as the sink numbers them.
  Buffer<uint8_t> band_bytes_;
  Buffer<uint8_t> line_;
  Buffer<uint16_t> samples_;
};

}  // namespace stillcodec::bilevel
