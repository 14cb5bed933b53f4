#include "image/output/fitting_sink.h"

#include <cmath>

#include "base/simd.h"

namespace stillcodec {
namespace {

constexpr uint32_t kBandRows = 8;

// Writes the columns of `part`, and anything into a few on each side of them.
void expand_bits(const uint8_t* row, const Rect& part, uint8_t* gray) {
  const v128_t bits = wasm_i64x2_splat(0x0102040810204080);
  for (size_t byte = part.x / 8; byte < ceil_div(part.right(), 8); ++byte) {
    const v128_t black = wasm_v128_and(wasm_v128_load8_splat(row + byte), bits);
    wasm_v128_store(gray + 8 * byte, wasm_i8x16_eq(black, wasm_i8x16_splat(0)));
  }
}

void gray_to_rgba(uint8_t* row, size_t width) {
  while (width-- != 0) {
    const uint32_t pixel = row[width] * 0x010101U | 0xFF000000;
    std::memcpy(row + 4 * width, &pixel, 4);
  }
}

enum class Weighing : uint8_t { multiply, divide };

// A pixel counts in the filter as much as it is opaque. That also keeps those which have not come,
// and are transparent black, from darkening their neighbours.
void weigh_by_alpha(uint8_t* pixel, size_t width, PixelFormat format, Weighing weighing) {
  const uint32_t top = (1U << format.bit_depth) - 1;
  const size_t high = format.bit_depth > 8 ? 1 : 0;
  const auto load = [=](const uint8_t* at) -> uint32_t { return at[0] | at[high] << (8 * high); };
  for (; width != 0; --width, pixel += format.bytes()) {
    uint8_t* const last = pixel + format.bytes() - 1 - high;
    const uint32_t alpha = load(last);
    for (uint8_t* at = pixel; alpha != top && at != last; at += 1 + high) {
      const uint32_t sample = weighing == Weighing::multiply ? (load(at) * alpha + top / 2) / top
                              : alpha == 0                   ? 0
                                           : std::min(load(at) * top / alpha, top);
      at[high] = static_cast<uint8_t>(sample >> 8);
      at[0] = static_cast<uint8_t>(sample);
    }
  }
}

}  // namespace

Status FittingSink::configure(const PixelLayout& layout) {
  const bool same_width = layout.size.width == source_.size.width;
  const bool is_streaming = in_order_ && prepared_ && same_width;
  source_ = layout;
  if (is_streaming) return shorten();
  in_order_ = prepared_ = false;
  if (!same_width) changed_ = {};
  return {};
}

// A provisional layout may change with every few rows, so this waits until it is needed.
Status FittingSink::prepare() {
  const FitAxes axes = plan_.axes_for(source_, context_.info);
  const bool keeps_rows = axes.across == axes_.across && axes.down.step == axes_.down.step;
  if (result_.size.height != 0) {
    // What was the last row may have rows below it now, or the other way round.
    const uint32_t edge = std::min(axes.down.inputs, axes_.down.inputs) - 1;
    const uint32_t top = keeps_rows ? edge : 0;
    changed_ = unite(changed_, {0, top, source_.size.width, source_.size.height - top});
  }
  axes_ = axes;
  filtered_ = {source_.channels, source_.bit_depth == 1 ? 8 : source_.bit_depth};
  result_ = {axes.outputs(), filtered_.channels, filtered_.bit_depth, {}, source_.provisional};
  if (wants_rgba_ && filtered_ == PixelFormat{1, 8}) result_.channels = 4;
  STILLCODEC_TRY(context_.check_pixels(result_.size));
  STILLCODEC_TRY(resizer_.configure(filtered_, axes.across, axes.down));
  STILLCODEC_TRY(band_bytes_.resize_uninitialized(
      context_.memory, result_.row_bytes(result_.size.width) * kBandRows + dsp::kResizePadding));
  resizer_.start(Rect::of(result_.size));
  band_ = {0, 0, result_.size.width, 0};
  prepared_ = true;
  return target_.configure(result_);
}

// The stream has lowered its height when rows were out already. The result keeps its scale.
Status FittingSink::shorten() {
  if (source_.size.height >= axes_.down.inputs) return {};
  const double rows = (source_.size.height - axes_.down.origin) / axes_.down.step;
  result_.size.height =
      static_cast<uint32_t>(std::clamp<double>(std::floor(rows + 0.5), 1, result_.size.height));
  STILLCODEC_TRY(target_.configure(result_));
  return pad_rows();
}

Status FittingSink::write(const PixelBand& band) {
  if (in_order_) return stream(band);
  if (held_.layout().size != source_.size) STILLCODEC_TRY(held_.configure(source_));
  changed_ = unite(changed_, band.rect);
  return held_.write(band);
}

Status FittingSink::stream(const PixelBand& band) {
  if (!prepared_) STILLCODEC_TRY(prepare());
  for (uint32_t y = resizer_.next_input(); y >= band.rect.y && y < band.rect.bottom(); ++y) {
    read_row(band.data + (y - band.rect.y) * band.stride, band.rect);
    STILLCODEC_TRY(filter_row());
  }
  return pad_rows();
}

// After shorten(), the filter waits for rows that will not come. The last one stands in for them.
Status FittingSink::pad_rows() {
  while (resizer_.next_input() >= source_.size.height &&
         resizer_.next_output() < result_.size.height) {
    STILLCODEC_TRY(filter_row());
  }
  return {};
}

Status FittingSink::flush() {
  if (source_.size.area() == 0) return {};
  if (!prepared_) STILLCODEC_TRY(prepare());
  const Rect changed = intersect(std::exchange(changed_, {}), Rect::of(source_.size));
  if (in_order_ || changed.empty()) return send_rows();

  if (held_.layout().size != source_.size) STILLCODEC_TRY(held_.configure(source_));
  const dsp::Interval columns = axes_.across.outputs_of({changed.x, changed.right()});
  const dsp::Interval rows = axes_.down.outputs_of({changed.y, changed.bottom()});
  const Rect part = resizer_.start({columns.begin, rows.begin, columns.size(), rows.size()});
  band_ = {columns.begin, rows.begin, columns.size(), 0};
  const PixelBand held = held_.band();
  for (uint32_t y = part.y; y < part.bottom(); ++y) {
    read_row(held.data + y * held.stride, part);
    STILLCODEC_TRY(filter_row());
  }
  return send_rows();
}

// `row` is a whole one, of which `part` gives the columns to read.
void FittingSink::read_row(const uint8_t* row, const Rect& part) {
  if (source_.bit_depth == 1) {
    expand_bits(row, part, resizer_.input());
  } else {
    const size_t start = part.x * filtered_.bytes();
    std::memcpy(resizer_.input() + start, row + start, part.width * filtered_.bytes());
    if (context_.info.has_alpha)
      weigh_by_alpha(resizer_.input() + start, part.width, filtered_, Weighing::multiply);
  }
}

Status FittingSink::filter_row() {
  resizer_.add_row();
  while (resizer_.has_row()) {
    uint8_t* row = &band_bytes_[static_cast<size_t>(band_.height * result_.row_bytes(band_.width))];
    resizer_.take_row(row);
    if (result_.channels != filtered_.channels) {
      gray_to_rgba(row, band_.width);
    } else if (context_.info.has_alpha || (context_.options.output == Output::rgba && !in_order_)) {
      weigh_by_alpha(row, band_.width, filtered_, Weighing::divide);
    }
    if (++band_.height == kBandRows) STILLCODEC_TRY(send_rows());
  }
  return {};
}

Status FittingSink::send_rows() {
  const Rect rect = intersect(band_, Rect::of(result_.size));
  band_.y += std::exchange(band_.height, 0);
  if (rect.empty()) return {};
  return target_.write(
      {rect, band_bytes_.data(), static_cast<size_t>(result_.row_bytes(rect.width))});
}

}  // namespace stillcodec
