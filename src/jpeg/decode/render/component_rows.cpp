#include "jpeg/decode/render/component_rows.h"

#include <algorithm>
#include <bit>

#include "dsp/upsample.h"

namespace stillcodec::jpeg {
namespace {

constexpr uint32_t kNoRow = UINT32_MAX;
constexpr size_t kLeftPadding = 16;

}  // namespace

Status ComponentRows::configure(MemoryBudget& memory, const Setup& setup) {
  const FrameHeader& header = setup.picture.header;
  const Sampling sampling = header.component[setup.component].sampling;
  const Sampling max = setup.upsampled ? header.max_sampling() : sampling;
  horizontal_ = {sampling.horizontal, max.horizontal};
  vertical_ = {sampling.vertical, max.vertical};

  // As in libjpeg, a subsampled component is reduced less, instead of reduced and then enlarged.
  uint32_t shift = setup.scale_shift;
  for (; shift != 0 && horizontal_.max % (2 * horizontal_.factor) == 0 &&
         vertical_.max % (2 * vertical_.factor) == 0;
       --shift) {
    horizontal_.factor *= 2;
    vertical_.factor *= 2;
  }
  const Size full = header.component_size(setup.component);
  horizontal_.size = ceil_div(full.width, 1U << shift);
  vertical_.size = ceil_div(full.height, 1U << shift);
  if (setup.upsampled) {
    horizontal_.offset = uint32_t{setup.registration.x} >> setup.scale_shift;
    vertical_.offset = uint32_t{setup.registration.y} >> setup.scale_shift;
  }
  horizontal_.magnify(setup.magnification.width);
  vertical_.magnify(setup.magnification.height);
  const bool filtered =
      setup.filtered && setup.scale_shift < kMaxDctShift && setup.magnification.area() == 1;
  horizontal_.filtered = filtered && horizontal_.halved() && horizontal_.size > 2 &&
                         (vertical_.plain() || vertical_.halved());
  vertical_.filtered =
      filtered && vertical_.halved() && (horizontal_.plain() || horizontal_.filtered);

  source_ = &setup.source;
  run_ = {setup.component, shift};
  unit_ = source_->unit_size(shift);
  sample_bytes_ = setup.picture.samples.sample_bytes();
  stride_ =
      kLeftPadding + size_t{round_up(horizontal_.size, 16)} * sample_bytes_ + dsp::kRowPadding;
  STILLCODEC_TRY(make_strips(memory, 2));
  if (horizontal_.plain() && !vertical_.filtered) return {};

  const uint32_t width =
      ceil_div(header.size.width, 1U << setup.scale_shift) * setup.magnification.width;
  if (!horizontal_.filtered && !vertical_.filtered) {
    STILLCODEC_TRY(columns_.resize_uninitialized(memory, width));
    for (uint32_t x = 0; x < width; ++x) {
      columns_[x] = static_cast<uint16_t>(horizontal_.sample_at(x));
    }
  }
  return upsampled_.resize_uninitialized(memory,
                                         size_t{width} * sample_bytes_ + 2 * dsp::kRowPadding);
}

Status ComponentRows::make_strips(MemoryBudget& memory, uint32_t count) {
  STILLCODEC_TRY(strips_.resize_uninitialized(memory, uint64_t{count} * unit_ * stride_));
  STILLCODEC_TRY(held_.resize_uninitialized(memory, count));
  std::fill(held_.begin(), held_.end(), kNoRow);
  return {};
}

void ComponentRows::keep(MemoryBudget& memory, uint32_t height) {
  // At either end there may be part of a unit, and the one that the filter reaches into.
  const uint32_t count = vertical_.sample_at(height) / unit_ + 4;
  if (count <= held_.size() || uint64_t{count} * unit_ * stride_ > memory.left() / 8) return;
  // A failure leaves the strips that there were.
  static_cast<void>(make_strips(memory, count));
}

void ComponentRows::select(uint32_t left, uint32_t right, bool follows) {
  const std::optional<uint32_t> revision = source_->revision(run_.component);
  const bool unchanged = std::exchange(revision_, revision) == revision && revision;
  if (!(follows || unchanged) || left != left_ || right != right_) {
    std::fill(held_.begin(), held_.end(), kNoRow);
  }
  strip_ = nullptr;
  left_ = left;
  right_ = right;
  const uint32_t margin = horizontal_.filtered ? 1 : 0;
  const uint32_t first = horizontal_.sample_at(left);
  run_.first = (first - std::min(first, margin)) / unit_;
  run_.end = std::min(horizontal_.sample_at(right - 1) + margin, horizontal_.size - 1) / unit_ + 1;
}

Status ComponentRows::find_strip(uint32_t unit_row) {
  run_.row = unit_row;
  const size_t index = unit_row % held_.size();
  strip_ = strips_.data() + index * unit_ * stride_ + kLeftPadding;
  if (std::exchange(held_[index], unit_row) == unit_row) return {};
  STILLCODEC_TRY(source_->fill(run_, strip_ + size_t{run_.first} * unit_ * sample_bytes_, stride_));
  if (!horizontal_.filtered) return {};
  const size_t length = size_t{horizontal_.size} * sample_bytes_;
  for (size_t byte = 0; byte < sample_bytes_; ++byte) {
    for (uint8_t* line = strip_ + byte; line < strip_ + unit_ * stride_; line += stride_) {
      *(line - sample_bytes_) = *line;
      line[length] = line[length - sample_bytes_];
    }
  }
  return {};
}

// The unit is a power of two, and divisions here show in the time of a small picture.
[[gnu::always_inline]] inline Result<const uint8_t*> ComponentRows::coded_row(uint32_t y) {
  const uint32_t unit_row = y >> std::countr_zero(unit_);
  if (strip_ == nullptr || unit_row != run_.row) STILLCODEC_TRY(find_strip(unit_row));
  return strip_ + (y & (unit_ - 1)) * stride_;
}

Result<const uint8_t*> ComponentRows::halved_row(uint32_t y) {
  STILLCODEC_ASSIGN(const uint8_t* samples, coded_row(y));
  return samples + left_ / 2;
}

Result<const uint8_t*> ComponentRows::row(uint32_t y) {
  const uint32_t coded =
      vertical_.plain() ? std::min(y, vertical_.size - 1) : vertical_.sample_at(y);
  STILLCODEC_ASSIGN(const uint8_t* near, coded_row(coded));
  if (horizontal_.plain() && !vertical_.filtered) return near + size_t{left_} * sample_bytes_;
  const bool lower = y % 2 != 0;
  STILLCODEC_ASSIGN(const uint8_t* far,
                    coded_row(vertical_.filtered ? far_row(coded, lower) : coded));
  return sample_bytes_ == 1 ? upsample<uint8_t>(near, far, lower)
                            : upsample<uint16_t>(near, far, lower);
}

template <typename Sample>
const uint8_t* ComponentRows::upsample(const uint8_t* near_row, const uint8_t* far_row,
                                       bool lower) {
  const auto* near = reinterpret_cast<const Sample*>(near_row);
  const auto* far = reinterpret_cast<const Sample*>(far_row);
  auto* out = reinterpret_cast<Sample*>(upsampled_.data());
  if (horizontal_.filtered) {
    const uint32_t first = left_ / 2;
    const uint32_t count = ceil_div(right_, 2) - first;
    vertical_.filtered ? dsp::upsample_both(near + first, far + first, count, out)
                       : dsp::upsample_horizontal(near + first, count, out);
    return upsampled_.data() + left_ % 2 * sizeof(Sample);
  }
  if (vertical_.filtered) {
    dsp::upsample_vertical(near + left_, far + left_, lower, right_ - left_, out);
  } else {
    for (const uint16_t column : columns_.span().subspan(left_, right_ - left_)) {
      *out++ = near[column];
    }
  }
  return upsampled_.data();
}

}  // namespace stillcodec::jpeg
