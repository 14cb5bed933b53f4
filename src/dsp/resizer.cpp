#include "dsp/resizer.h"

namespace stillcodec::dsp {

Status Resizer::configure(PixelFormat format, const LanczosAxis& across, const LanczosAxis& down) {
  if (format != format_ || across != across_) {
    format_ = format;
    kernels_ = resize_kernels_for(format);
    STILLCODEC_TRY(weigh_columns(across));
    across_ = across;
  }
  // The last outputs read past the row, with weights of zero.
  STILLCODEC_TRY(input_.resize(
      memory_, (uint64_t{across.inputs} + column_taps_) * format.bytes() + kResizePadding));

  down_ = down;
  ring_rows_ = down.most_taps();
  const uint64_t stride =
      uint64_t{across.outputs} * format.channels * kernels_.middle_bytes + kResizePadding;
  STILLCODEC_TRY(ring_.resize(memory_, stride * ring_rows_));
  ring_stride_ = static_cast<size_t>(stride);
  STILLCODEC_TRY(rows_.resize(memory_, uint64_t{ring_rows_} + 1));
  return row_weights_.resize(memory_, rows_.size());
}

Status Resizer::weigh_columns(const LanczosAxis& across) {
  STILLCODEC_TRY(first_columns_.resize(memory_, across.outputs));
  column_taps_ = 0;
  for (uint32_t x = 0; x < across.outputs; ++x) {
    const Interval inputs = across.inputs_of(x);
    first_columns_[x] = inputs.begin;
    column_taps_ = std::max(column_taps_, round_up(inputs.size(), kernels_.tap_multiple));
  }
  STILLCODEC_TRY(column_weights_.resize(memory_, uint64_t{column_taps_} * across.outputs));
  for (uint32_t x = 0; x < across.outputs; ++x) {
    across.weigh(x, {&column_weights_[size_t{x} * column_taps_], column_taps_});
  }
  return {};
}

Rect Resizer::start(const Rect& area) {
  const Interval columns = across_.inputs_of({area.x, area.right()});
  const Interval rows = down_.inputs_of({area.y, area.bottom()});
  area_ = area;
  next_input_ = rows.begin;
  next_output_ = area.y;
  return Rect::between(columns.begin, rows.begin, columns.end, rows.end);
}

void Resizer::add_row() {
  const ColumnFilter filter{{&first_columns_[area_.x], area_.width},
                            &column_weights_[size_t{area_.x} * column_taps_],
                            column_taps_};
  kernels_.across(input_.data(), format_, filter, narrowed(next_input_++));
}

void Resizer::take_row(uint8_t* out) {
  const Interval inputs = down_.inputs_of(next_output_);
  down_.weigh(next_output_++, row_weights_.span());
  // An odd number of rows gets one more, whose weight is zero.
  const uint32_t count = round_up(inputs.size(), 2);
  for (uint32_t i = 0; i < count; ++i) rows_[i] = narrowed(inputs.begin + i);
  kernels_.down({{rows_.data(), count}, row_weights_.data()}, format_,
                size_t{area_.width} * format_.channels, out);
}

}  // namespace stillcodec::dsp
