#include "jpeg/encode/scan/mcu_source.h"

#include <algorithm>

#include "jpeg/syntax/predictor.h"

namespace stillcodec::jpeg::encode {
namespace {

constexpr size_t kRowsPerPart = 1 + 4;

// All but the first difference of a row, modulo 2^16 (T.81 H.1.2.1). The compiler vectorizes it.
template <uint32_t kSelection>
void subtract_prediction(const uint16_t* row, const uint16_t* above, size_t count,
                         int16_t* __restrict out) {
  for (size_t x = 1; x < count; ++x) {
    out[x] = static_cast<int16_t>(row[x] - predict(kSelection, row[x - 1], above[x], above[x - 1]));
  }
}

constexpr std::array kPredictors{
    subtract_prediction<1>, subtract_prediction<2>, subtract_prediction<3>, subtract_prediction<4>,
    subtract_prediction<5>, subtract_prediction<6>, subtract_prediction<7>};

}  // namespace

Status McuSource::start(MemoryBudget& memory, const FrameData& frame, const Scan& scan) {
  frame_ = &frame;
  scan_ = scan.header;
  layout_ = layout_of(scan_, frame.header, scan.region.value_or(Rect::of(frame.header.size)));
  if (!frame.header.type.lossless()) return {};
  stride_ = 1 + size_t{layout_.mcus.width} * frame.header.max_sampling().horizontal;
  STILLCODEC_TRY(shifted_.resize_uninitialized(memory, 2 * stride_));
  differences_.clear();
  return differences_.resize(memory, stride_ * kRowsPerPart * scan_.component_count);
}

McuRow McuSource::row(uint32_t y, bool restarts) {
  McuRow row;
  row.stride = static_cast<ptrdiff_t>(stride_);
  for (uint32_t part = 0; part < scan_.component_count; ++part) {
    const ScanLayout::Component& place = layout_.component[part];
    const auto [across, down] = place.units_per_mcu;
    const int16_t* differences =
        frame_->header.type.lossless() ? predict_rows(part, y, restarts) : nullptr;
    for (uint32_t v = 0; v < down; ++v) {
      for (uint32_t h = 0; h < across; ++h) {
        McuRow::Unit& unit = row.unit[row.unit_count++];
        if (differences != nullptr) {
          unit = {differences + v * stride_ + h, nullptr, across, part};
          continue;
        }
        const BlockPlane& plane = frame_->blocks[scan_.component[part].index];
        const uint32_t column = place.first_column + h;
        const uint32_t line = place.first_row + y * down + v;
        unit = {plane.block(column, line), plane.scale_code(column, line), across, part};
      }
    }
  }
  return row;
}

int16_t* McuSource::predict_rows(size_t part, uint32_t y, bool restarts) {
  const ScanLayout::Component& place = layout_.component[part];
  const SamplePlane& plane = frame_->samples[scan_.component[part].index];
  const auto [across, down] = place.units_per_mcu;
  const size_t count = size_t{layout_.mcus.width} * across;
  const uint32_t selection = scan_.spectral_start;
  const uint32_t shift = scan_.low_bit;
  const auto samples_of = [&](uint32_t line) -> const uint16_t* {
    const uint16_t* samples = plane.row(line) + place.first_column;
    if (shift == 0) return samples;
    uint16_t* shifted = &shifted_[line % 2 * stride_];
    for (size_t x = 0; x < count; ++x) shifted[x] = samples[x] >> shift;
    return shifted;
  };

  int16_t* const first = &differences_[(part * kRowsPerPart + 1) * stride_ + 1];
  if (restarts) {
    std::fill_n(first - stride_, count, 0);
  } else {
    std::copy_n(first + (down - 1) * stride_, count, first - stride_);
  }
  for (uint32_t v = 0; v < down; ++v) {
    const uint32_t line = place.first_row + y * down + v;
    int16_t* out = first + v * stride_;
    if (selection == 0) {  // J.1.3.2
      const auto* values = reinterpret_cast<const int16_t*>(plane.row(line) + place.first_column);
      const auto transformed = [=](int16_t value) {
        return static_cast<int16_t>(value / (1 << shift));
      };
      if (shift == 0) std::copy_n(values, count, out);
      if (shift != 0) std::transform(values, values + count, out, transformed);
      continue;
    }
    const uint16_t* samples = samples_of(line);
    if (restarts && v == 0) {
      out[0] = static_cast<int16_t>(samples[0] - (1 << (frame_->header.precision - shift - 1)));
      subtract_prediction<1>(samples, samples, count, out);
    } else {
      const uint16_t* above = samples_of(line - 1);
      out[0] = static_cast<int16_t>(samples[0] - above[0]);
      kPredictors[selection - 1](samples, above, count, out);
    }
  }
  return first;
}

}  // namespace stillcodec::jpeg::encode
