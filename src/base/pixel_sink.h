// Where decoded pixels go. They leave in bands, so no decoder holds a copy of its output.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "base/geometry.h"
#include "base/status.h"

namespace stillcodec {

// Samples of 1 bit are packed as in PBM, those of 2 to 8 take a byte, and deeper ones take two,
// in the machine's order.
struct PixelLayout {
  Size size;
  uint32_t channels = 0;
  uint32_t bit_depth = 0;
  // For planar output, the size of each channel. Empty if the channels are interleaved.
  std::span<const Size> planes;
  // The height is that of the rows known so far, and a later layout will settle it.
  bool provisional = false;

  // The bytes in `width` pixels of a row, or of a plane's row.
  [[nodiscard]] constexpr uint64_t row_bytes(uint32_t width) const {
    const uint64_t samples = uint64_t{width} * (planes.empty() ? channels : 1);
    return bit_depth == 1 ? (samples + 7) / 8 : samples * (bit_depth > 8 ? 2 : 1);
  }
};

// A rectangle of the output, valid during the call. Packed bits always come as whole rows.
struct PixelBand {
  Rect rect;
  const uint8_t* data = nullptr;
  size_t stride = 0;  // In bytes. Rows without a gap between them are copied fastest.
  uint32_t plane = 0;
};

class PixelSink {
 public:
  virtual ~PixelSink() = default;

  // Comes before the first band. It comes again after a provisional layout, or if the stream
  // corrects itself. If only the height changes, the rows that both have keep their pixels.
  virtual Status configure(const PixelLayout& layout) = 0;
  // May follow configure(), to say that whole rows will come from the top down, each in its final
  // state. A sink that filters across rows then need not keep the picture.
  virtual void expect_rows_in_order() {}

  // A later band may paint over an earlier one.
  virtual Status write(const PixelBand& band) = 0;
};

}  // namespace stillcodec
