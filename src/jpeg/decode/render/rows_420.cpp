#include "jpeg/decode/render/rows_420.h"

namespace stillcodec::jpeg {

Status Rows420::start(MemoryBudget& memory, ComponentRows* components, uint32_t width) {
  components_ = components;
  width_ = width;
  held_.fill(UINT32_MAX);
  return chroma_.resize_uninitialized(memory, uint64_t{2} * ceil_div(width, 16));
}

Status Rows420::convert(uint32_t y, uint32_t channels, uint8_t* out) {
  const uint32_t near = y / 2;
  const uint32_t far = components_[1].far_row(near, y % 2 != 0);
  if (held_[near % 2] != near) STILLCODEC_TRY(widen(near));
  if (held_[far % 2] != far) STILLCODEC_TRY(widen(far));
  STILLCODEC_ASSIGN(const uint8_t* luma, components_[0].row(y));
  dsp::ycbcr_420_to_pixels(luma, place_of(near), place_of(far), width_, channels, out);
  return {};
}

Status Rows420::widen(uint32_t row) {
  STILLCODEC_ASSIGN(const uint8_t* cb, components_[1].halved_row(row));
  STILLCODEC_ASSIGN(const uint8_t* cr, components_[2].halved_row(row));
  dsp::widen_chroma(cb, cr, width_, place_of(row));
  held_[row % 2] = row;
  return {};
}

}  // namespace stillcodec::jpeg
