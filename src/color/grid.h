// A lookup table of one, three or four dimensions (ICC.1's CLUT), which gives three values.
#pragma once

#include "base/byte_reader.h"
#include "color/pipeline.h"

namespace stillcodec::color {

class Grid final : public Step {
 public:
  // `points` has the number of points along each input, and the last input changes fastest in the
  // table. Its values have `width` bytes, 1 or 2.
  Status read(MemoryBudget& memory, Bytes points, size_t width, ByteReader& table);

  void apply(std::span<Color> colors) const override;

 private:
  using Node = std::array<uint16_t, 4>;

  template <bool kHasFourthInput>
  void interpolate(std::span<Color> colors) const;

  Buffer<Node> nodes_;
  std::array<uint32_t, 4> strides_{};  // In nodes. 0 for an input that the table does not have.
  Color last_point_;
};

}  // namespace stillcodec::color
