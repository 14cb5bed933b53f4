#include "jpeg/decode/sample_image.h"

#include <algorithm>

#include "dsp/expand.h"

namespace stillcodec::jpeg {
namespace {

// For output `index` at 2^-wanted of the full size, from `size` samples at 2^-held. Sample i of a
// stage lies on sample 2i of the next (J.1.1.2).
dsp::Taps taps_at(uint32_t index, uint32_t wanted, uint32_t held, uint32_t size) {
  if (held > wanted) {
    return dsp::Taps::between(index / static_cast<double>(1U << (held - wanted)), size);
  }
  return dsp::Taps::mean(uint64_t{index} << (wanted - held), uint64_t{index + 1} << (wanted - held),
                         size);
}

}  // namespace

Status SampleImage::define(uint32_t component, Size size, Size frame, RowPlan plan) {
  crop(component, size, frame);
  return planes_[component].rows.configure(memory_, size.width, plan,
                                           static_cast<uint16_t>(1U << (picture_.precision - 1)));
}

void SampleImage::crop(uint32_t component, Size size, Size frame) {
  const Sampling sampling = picture_.component[component].sampling;
  const Sampling max = picture_.max_sampling();
  // A frame of some of the components may count its size in their samples.
  if (subsampled(frame, sampling, max) != size) {
    frame = {size.width * max.horizontal / sampling.horizontal,
             size.height * max.vertical / sampling.vertical};
  }
  Plane& plane = planes_[component];
  plane.size = size;
  plane.stage = frame;
  plane.shift = {halvings(picture_.size.width, frame.width),
                 halvings(picture_.size.height, frame.height)};
}

uint32_t SampleImage::implied_height() const {
  uint32_t height = 1;
  for (const Plane& plane : planes_) {
    height =
        std::max(height, std::min(plane.stage.height, picture_.size.height >> plane.shift.width)
                             << plane.shift.width);
  }
  return height;
}

void SampleImage::measure_stages() {
  for (uint32_t c = 0; c < planes_.size(); ++c) {
    if (planes_[c].rows.configured()) crop(c, planes_[c].size, planes_[c].stage);
  }
}

Status SampleImage::expand(uint32_t component, Expansion expansion, Size size, Size frame) {
  Plane& plane = planes_[component];
  STILLCODEC_TRY(plane.rows.reach(plane.size.height));
  const uint32_t width = plane.size.width << expansion.horizontal;
  RowStore<uint16_t> expanded;
  STILLCODEC_TRY(expanded.configure(memory_, width, {plane.size.height << expansion.vertical}));
  for (uint32_t y = 0; y < plane.size.height; ++y) {
    const uint32_t top = y << expansion.vertical;
    STILLCODEC_TRY(expanded.reach(top + 1 + expansion.vertical));
    uint16_t* row = expanded.row(top);
    if (expansion.horizontal != 0) {
      dsp::expand_row(plane.rows.row(y), plane.size.width, row);
    } else {
      std::copy_n(plane.rows.row(y), width, row);
    }
    if (expansion.vertical == 0) continue;
    if (y != 0) dsp::interpolate_rows(expanded.row(top - 2), row, width, expanded.row(top - 1));
    if (y + 1 == plane.size.height) std::copy_n(row, width, expanded.row(top + 1));
  }
  plane.rows = std::move(expanded);
  crop(component, size, frame);
  return {};
}

Status SampleImage::merge(uint32_t component, uint32_t x, uint32_t y,
                          std::span<const uint16_t> values, uint32_t shift, Merge how) {
  Plane& plane = planes_[component];
  if (x >= plane.size.width || y >= plane.size.height) return {};
  STILLCODEC_TRY(plane.rows.reach(y + 1));
  uint16_t* row = plane.rows.row(y) + x;
  const size_t count = std::min<size_t>(values.size(), plane.size.width - x);
  if (how == Merge::add_clamping) {
    const int32_t highest = (1 << picture_.precision) - 1;
    for (size_t i = 0; i < count; ++i) {
      row[i] =
          static_cast<uint16_t>(std::clamp(row[i] + static_cast<int16_t>(values[i]), 0, highest));
    }
  } else {
    const uint16_t kept = how == Merge::replace ? 0 : 0xFFFF;
    const auto unit = static_cast<uint16_t>(1U << shift);
    for (size_t i = 0; i < count; ++i) {
      row[i] = static_cast<uint16_t>((row[i] & kept) + uint32_t{values[i]} * unit);
    }
  }
  return {};
}

// A lossless sum outside the range keeps its low P bits, as in libjpeg-turbo.
void SampleImage::copy_row(const Plane& plane, uint32_t y, uint32_t first, uint32_t count,
                           uint8_t* out) const {
  const auto highest = static_cast<uint16_t>((1U << picture_.precision) - 1);
  const auto copy = [&]<typename Sample>(Sample* samples) {
    if (y >= plane.rows.reached()) {
      std::fill_n(samples, count, static_cast<Sample>(highest / 2 + 1));
      return;
    }
    const uint16_t* row = plane.rows.row(y) + first;
    for (size_t i = 0; i < count; ++i) samples[i] = static_cast<Sample>(row[i] & highest);
  };
  picture_.precision > 8 ? copy(reinterpret_cast<uint16_t*>(out)) : copy(out);
}

Status SampleImage::fill(const UnitRun& run, uint8_t* out, size_t /*stride*/) {
  const Plane& plane = planes_[run.component];
  if (plane.rows.configured() && plane.shift != Size{run.scale_shift, run.scale_shift}) {
    return resample(run, out);
  }
  copy_row(plane, run.row, run.first, run.end - run.first, out);
  return {};
}

Status SampleImage::resample(const UnitRun& run, uint8_t* out) {
  const Plane& plane = planes_[run.component];
  STILLCODEC_TRY(columns_.resize_uninitialized(memory_, run.end - run.first));
  const auto column = [&](uint32_t x) {
    return taps_at(x, run.scale_shift, plane.shift.width, plane.size.width);
  };
  const uint32_t first = column(run.first).first;
  const dsp::Taps last = column(run.end - 1);
  for (uint32_t x = run.first; x < run.end; ++x) {
    columns_[x - run.first] = column(x);
    columns_[x - run.first].first -= first;
  }

  const uint32_t count = last.first + last.count - first;
  sums_.clear();
  STILLCODEC_TRY(sums_.resize(memory_, count));
  STILLCODEC_TRY(line_.resize_uninitialized(memory_, count));
  auto* line = reinterpret_cast<uint8_t*>(line_.data());
  const dsp::Taps rows = taps_at(run.row, run.scale_shift, plane.shift.height, plane.size.height);
  for (uint32_t tap = 0; tap < rows.count; ++tap) {
    copy_row(plane, rows.first + tap, first, count, line);
    dsp::add_weighted_row(line, picture_.precision, rows.weight(tap), sums_.span());
  }
  dsp::resample_row(sums_.data(), 1, columns_.span(), picture_.precision, out);
  return {};
}

}  // namespace stillcodec::jpeg
