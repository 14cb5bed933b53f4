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
  left_ = left;
  right_ = right;
  const uint32_t margin = horizontal_.filtered ? 1 : 0;
  const uint32_t first = horizontal_.sample_at(left);
  run_.first = (first - std::min(first, margin)) / unit_;
  run_.end = std::min(horizontal_.sample_at(right - 1) + margin, horizontal_.size - 1) / unit_ + 1;
}

Result<const uint8_t*> ComponentRows::coded_row(uint32_t y) {
  // The unit is a power of two, and divisions here show in the time of a small picture.
  run_.row = y >> std::countr_zero(unit_);
  const size_t index = run_.row % held_.size();
  uint8_t* strip = strips_.data() + index * unit_ * stride_ + kLeftPadding;
  if (std::exchange(held_[index], run_.row) != run_.row) {
    STILLCODEC_TRY(
        source_->fill(run_, strip + size_t{run_.first} * unit_ * sample_bytes_, stride_));
    for (size_t line = 0; line < unit_ && horizontal_.filtered; ++line) {
      uint8_t* begin = strip + line * stride_;
      uint8_t* end = begin + size_t{horizontal_.size} * sample_bytes_;
      for (size_t byte = 0; byte < sample_bytes_; ++byte) {
        (begin - sample_bytes_)[byte] = begin[byte];
        end[byte] = (end - sample_bytes_)[byte];
      }
    }
  }
  return strip + (y & (unit_ - 1)) * stride_;
}

Result<dsp::RowPair> ComponentRows::coded_rows(uint32_t y) {
  const uint32_t near = vertical_.sample_at(y);
  const bool lower = y % 2 != 0;
  dsp::RowPair rows;
  STILLCODEC_ASSIGN(rows.near, coded_row(near));
  rows.far = rows.near;
  if (vertical_.filtered && (lower ? near + 1 < vertical_.size : near > 0)) {
    STILLCODEC_ASSIGN(rows.far, coded_row(lower ? near + 1 : near - 1));
  }
  return rows;
}

Result<dsp::RowPair> ComponentRows::rows_around(uint32_t y) {
  STILLCODEC_ASSIGN(const dsp::RowPair rows, coded_rows(y));
  return dsp::RowPair{rows.near + left_ / 2, rows.far + left_ / 2};
}

Result<const uint8_t*> ComponentRows::row(uint32_t y) {
  STILLCODEC_ASSIGN(const dsp::RowPair rows, coded_rows(y));
  if (horizontal_.plain() && !vertical_.filtered) return rows.near + size_t{left_} * sample_bytes_;
  const bool lower = y % 2 != 0;
  return sample_bytes_ == 1 ? upsample<uint8_t>(rows, lower) : upsample<uint16_t>(rows, lower);
}

template <typename Sample>
const uint8_t* ComponentRows::upsample(dsp::RowPair rows, bool lower) {
  const auto* near = reinterpret_cast<const Sample*>(rows.near);
  const auto* far = reinterpret_cast<const Sample*>(rows.far);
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
