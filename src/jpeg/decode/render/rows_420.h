// Converts rows of 8-bit YCbCr 4:2:0, the commonest kind of file. It gives the same pixels as
// upsampling and then converting, but filters each row of chroma along its length only once.
#pragma once

#include <array>
#include <cstdint>

#include "base/memory.h"
#include "dsp/color.h"
#include "jpeg/decode/render/component_rows.h"

namespace stillcodec::jpeg {

class Rows420 {
 public:
  // The components have selected `width` columns, from an even one on.
  Status start(MemoryBudget& memory, ComponentRows* components, uint32_t width);
  Status convert(uint32_t y, uint32_t channels, uint8_t* out);

 private:
  // The even rows of chroma share one place, and the odd ones another.
  [[nodiscard]] dsp::WideChroma* place_of(uint32_t row) {
    return chroma_.data() + row % 2 * (chroma_.size() / 2);
  }
  Status widen(uint32_t row);

  ComponentRows* components_ = nullptr;
  uint32_t width_ = 0;
  Buffer<dsp::WideChroma> chroma_;
  std::array<uint32_t, 2> held_{};  // The row in each place.
};

}  // namespace stillcodec::jpeg
