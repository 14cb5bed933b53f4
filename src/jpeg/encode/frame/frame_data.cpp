#include "jpeg/encode/frame/frame_data.h"

#include <algorithm>

namespace stillcodec::jpeg::encode {
namespace {

uint32_t blocks_across(const FrameHeader& frame, Sampling sampling) {
  return ceil_div(frame.size.width, 8U * frame.max_sampling().horizontal) * sampling.horizontal;
}

uint32_t bands_held(const FrameHeader& frame, Extent extent) {
  if (extent == Extent::whole) return band_count(frame);
  // Lossless prediction looks into the band above.
  return extent == Extent::look_ahead || frame.type.lossless() ? 2 : 1;
}

}  // namespace

Status SamplePlane::allocate(MemoryBudget& memory, const FrameHeader& frame, size_t component,
                             Extent extent) {
  const Sampling sampling = frame.component[component].sampling;
  size_ = frame.component_size(component);
  padded_width_ = 8 * blocks_across(frame, sampling);
  band_rows_ = 8U * sampling.vertical;
  rows_held_ = band_rows_ * bands_held(frame, extent);
  // An odd number of cache lines, so that the rows of a block do not compete for one set.
  stride_ = round_up(padded_width_, 64) + 32;
  return samples_.resize(memory, uint64_t{stride_} * rows_held_);
}

void SamplePlane::pad_band(uint32_t band) {
  for (uint32_t y = band * band_rows_; y < (band + 1) * band_rows_; ++y) {
    uint16_t* samples = row(y);
    if (y < size_.height) {
      std::fill(samples + size_.width, samples + padded_width_, samples[size_.width - 1]);
    } else {
      std::copy_n(row(y - 1), padded_width_, samples);
    }
  }
}

Status BlockPlane::allocate(MemoryBudget& memory, const FrameHeader& frame, size_t component,
                            Extent extent) {
  const Size samples = frame.component_size(component);
  size_ = {ceil_div(samples.width, 8), ceil_div(samples.height, 8)};
  sampling_ = frame.component[component].sampling;
  padded_width_ = blocks_across(frame, sampling_);
  rows_held_ = sampling_.vertical * bands_held(frame, extent);
  const uint64_t count = uint64_t{padded_width_} * rows_held_;
  STILLCODEC_TRY(coefficients_.resize_uninitialized(memory, 64 * count));
  return scale_codes_.resize(memory, count);
}

// Each repeats the DC coefficient and the scale of the block that is coded before it.
void BlockPlane::pad_band(uint32_t band, bool differential) {
  const uint32_t across = sampling_.horizontal;
  for (uint32_t y = band * sampling_.vertical; y < (band + 1) * sampling_.vertical; ++y) {
    const bool below = y >= size_.height;
    for (uint32_t x = below ? 0 : size_.width; x < padded_width_; ++x) {
      const size_t before = below ? index(x - x % across + across - 1, y - 1) : index(x - 1, y);
      std::fill_n(block(x, y), 64, 0);
      if (!differential) *block(x, y) = coefficients_[64 * before];
      *scale_code(x, y) = scale_codes_[before];
    }
  }
}

}  // namespace stillcodec::jpeg::encode
