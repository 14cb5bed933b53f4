#include "tiff/decode/page_writer.h"

#include <algorithm>
#include <array>

namespace stillcodec::tiff {
namespace {

constexpr uint64_t kBandBytes = 1 << 16;
constexpr size_t kMostChannels = 5;

}  // namespace

Status PageWriter::start(const Geometry& geometry) {
  geometry_ = geometry;
  const Output output = context_.options.output;
  const Rect& source = geometry.source;
  MemoryBudget& memory = context_.memory;
  STILLCODEC_TRY(context_.check_pixels(geometry.size));
  STILLCODEC_TRY(converter_.configure(memory, output, geometry.is_scaled, source.x, source.width));
  format_ = converter_.result();
  reduced_ = {ceil_div(source.width, 1U << geometry.shift),
              ceil_div(source.height, 1U << geometry.shift)};
  passes_through_ = converter_.is_needless() && geometry.shift == 0 && reduced_ == geometry.size;

  PixelLayout layout{geometry.size, format_.channels, format_.bit_depth, {}};
  const uint64_t stride = layout.row_bytes(geometry.size.width);
  stride_ = static_cast<size_t>(stride);
  band_capacity_ = static_cast<uint32_t>(kBandBytes / stride + 1);
  STILLCODEC_TRY(
      band_.resize_uninitialized(memory, stride * band_capacity_ + RowConverter::kOverrun));
  if (geometry.shift != 0) {
    STILLCODEC_TRY(
        row_.resize_uninitialized(memory, layout.row_bytes(source.width) + RowConverter::kOverrun));
    STILLCODEC_TRY(sums_.resize(memory, uint64_t{reduced_.width} * format_.channels));
  }
  std::array<Size, kMostChannels> planes;
  if (output == Output::planes) {
    planes.fill(geometry.size);
    layout.planes = std::span(planes).first(format_.channels);
    STILLCODEC_TRY(plane_row_.resize_uninitialized(memory, stride));
  }
  STILLCODEC_TRY(context_.configure_output(layout));
  context_.sink.expect_rows_in_order();
  return {};
}

Status PageWriter::write(const Rows& rows) {
  if (passes_through_) return send({rows.data + converter_.first_byte(), rows.stride, rows.count});
  const bool is_deep = format_.bit_depth > 8;
  for (uint32_t y = 0; y < rows.count; ++y) {
    const uint8_t* row = rows.data + y * rows.stride;
    ++rows_taken_;
    converter_.convert(row, geometry_.shift == 0 ? open_row() : row_.data());
    if (geometry_.shift != 0) {
      is_deep ? add_to_sums(reinterpret_cast<uint16_t*>(row_.data())) : add_to_sums(row_.data());
      if (++rows_summed_ >> geometry_.shift == 0 && rows_taken_ < geometry_.source.height) continue;
      is_deep ? take_means(reinterpret_cast<uint16_t*>(open_row())) : take_means(open_row());
    }
    STILLCODEC_TRY(end_row());
  }
  return {};
}

// A colour counts as much as it is opaque.
template <typename Sample>
void PageWriter::add_to_sums(const Sample* row) {
  const uint32_t channels = format_.channels;
  const uint32_t colors = channels - (has_alpha_ ? 1 : 0);
  for (uint32_t x = 0; x < geometry_.source.width; ++x, row += channels) {
    uint64_t* sums = &sums_[size_t{x >> geometry_.shift} * channels];
    const uint32_t weight = has_alpha_ ? row[colors] : 1;
    for (uint32_t c = 0; c < colors; ++c) sums[c] += row[c] * weight;
    if (has_alpha_) sums[colors] += weight;
  }
}

template <typename Sample>
void PageWriter::take_means(Sample* out) {
  const uint32_t channels = format_.channels;
  const uint32_t side = 1U << geometry_.shift;
  uint64_t* sums = sums_.data();
  for (uint32_t x = 0; x < reduced_.width; ++x, sums += channels) {
    const uint64_t count =
        uint64_t{rows_summed_} * std::min(side, geometry_.source.width - x * side);
    for (uint32_t c = 0; c < channels; ++c) {
      const uint64_t total = has_alpha_ && c + 1 < channels ? sums[channels - 1] : count;
      *out++ = static_cast<Sample>(total == 0 ? 0 : (sums[c] + total / 2) / total);
      sums[c] = 0;
    }
  }
  rows_summed_ = 0;
}

Status PageWriter::end_row() {
  uint8_t* const row = open_row();
  const size_t pixel = format_.bytes();
  for (size_t x = reduced_.width; x < geometry_.size.width; ++x) {
    std::memcpy(row + x * pixel, row + (x - 1) * pixel, pixel);
  }
  const bool is_last = rows_taken_ == geometry_.source.height;
  if (++band_rows_ == band_capacity_ || is_last) STILLCODEC_TRY(flush());
  while (is_last && rows_sent_ < geometry_.size.height) STILLCODEC_TRY(send({row, stride_, 1}));
  return {};
}

Status PageWriter::flush() {
  return band_rows_ == 0 ? Status() : send({band_.data(), stride_, std::exchange(band_rows_, 0)});
}

Status PageWriter::send(const Rows& rows) {
  const Rect rect{0, rows_sent_, geometry_.size.width, rows.count};
  rows_sent_ += rows.count;
  if (plane_row_.empty() || format_.channels == 1)
    return context_.sink.write({rect, rows.data, rows.stride});

  const size_t pixel = format_.bytes();
  const size_t sample = pixel / format_.channels;
  for (uint32_t y = 0; y < rows.count; ++y) {
    for (uint32_t plane = 0; plane < format_.channels; ++plane) {
      const uint8_t* from = rows.data + y * rows.stride + plane * sample;
      for (size_t i = 0; i < rect.width * sample; ++i)
        plane_row_[i] = from[i / sample * pixel + i % sample];
      STILLCODEC_TRY(context_.sink.write(
          {{0, rect.y + y, rect.width, 1}, plane_row_.data(), rect.width * sample, plane}));
    }
  }
  return {};
}

}  // namespace stillcodec::tiff
