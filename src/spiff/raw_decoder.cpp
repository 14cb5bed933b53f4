#include "spiff/raw_decoder.h"

#include <algorithm>
#include <array>

#include "dsp/upsample.h"

namespace stillcodec::spiff {

Result<Progress> RawDecoder::advance(InputWindow& input) {
  if (!std::exchange(started_, true)) STILLCODEC_TRY(start());
  if (context_.options.headers_only) return Progress::finished;

  const uint32_t height = header_.size.height;
  for (; rows_read_ < height && input.size() >= header_.row_bytes(); ++rows_read_) {
    const Bytes row = input.bytes().first(static_cast<size_t>(header_.row_bytes()));
    input.consume(row.size());
    STILLCODEC_TRY(bilevel() ? take_bits(row) : take_samples(row));
  }
  if (rows_read_ < height) {
    if (!input.closed()) return Progress::needs_input;
    Status fault =
        truncated(input.offset() + input.size(), "the image data ends in row {}", rows_read_);
    if (rows_read_ == 0) return fault;
    STILLCODEC_TRY(context_.warn(std::move(fault)));
  }
  STILLCODEC_TRY(bilevel() ? canvas_.finish() : fill_missing_rows());
  return Progress::finished;
}

Status RawDecoder::start() {
  if (header_.components == 0 || header_.bit_depth == 0 || header_.bit_depth > 16) {
    return malformed(15, "the SPIFF header gives {} components of {} bits", header_.components,
                     header_.bit_depth);
  }
  if (bilevel()) return canvas_.start({header_.size});
  ImageInfo& info = context_.info;
  info.size = header_.size;
  info.components = header_.components;
  info.bit_depth = header_.bit_depth;
  STILLCODEC_ASSIGN(const auto chosen, context_.options.chosen_color_space(info.components));
  info.color_space = chosen.value_or(info.color_space);
  return context_.options.headers_only ? Status() : start_samples();
}

Status RawDecoder::start_samples() {
  // Packed output is for bi-level images, so colours of one bit become 0 and 255.
  format_ = {header_.components, header_.bit_depth == 1 ? 8U : header_.bit_depth,
             context_.info.color_space};
  STILLCODEC_ASSIGN(view_, context_.select_view(context_.scaled(header_.size)));
  const Output output = context_.options.output;
  std::array<Size, kMaxComponents> planes;
  planes.fill(view_.size());
  PixelLayout layout = format_.layout(output, view_.size());
  if (output == Output::planes) layout.planes = std::span(planes).first(format_.components);
  STILLCODEC_TRY(context_.configure_output(layout));
  context_.sink.expect_rows_in_order();
  STILLCODEC_TRY(context_.spend_samples(view_.size().area() * format_.components));

  MemoryBudget& memory = context_.memory;
  const uint64_t stride = uint64_t{view_.width} * 2 + dsp::kRowPadding;
  STILLCODEC_TRY(sums_.resize(memory, uint64_t{view_.width} * format_.components));
  STILLCODEC_TRY(rows_.resize(memory, stride * (2 * format_.components + 1)));
  stride_ = static_cast<size_t>(stride);
  return output == Output::planes ? Status()
                                  : converter_.configure(memory, format_, output, view_.width);
}

Status RawDecoder::take_bits(Bytes row) {
  if (rows_read_ >= canvas_.rows_wanted()) return {};
  STILLCODEC_TRY(canvas_.open_row(0, 0));
  uint8_t* bits = canvas_.rows(0, 0).open_row();
  bilevel::mirror_bytes(row.data(), row.size(), 0, bits);
  bits[row.size() - 1] &= 0xFF >> (-header_.size.width & 7);
  return canvas_.commit_row(0, 0);
}

Status RawDecoder::take_samples(Bytes row) {
  const uint32_t shift = context_.options.scale_shift;
  const uint32_t y = (rows_read_ >> shift) - view_.y;
  if (y >= view_.height) return {};

  const uint32_t depth = header_.bit_depth;
  if (depth == 8 && shift == 0) return take_bytes(row);

  const uint32_t first = view_.x << shift;
  const uint64_t end = std::min<uint64_t>(uint64_t{view_.right()} << shift, header_.size.width);
  uint64_t position = uint64_t{first} * header_.components * depth;
  for (uint32_t x = first; x < end; ++x) {
    uint64_t* sum = &sums_[(x - first) >> shift];
    for (uint32_t c = 0; c < header_.components; ++c, position += depth, sum += view_.width) {
      const uint8_t* bytes = row.data() + position / 8;  // The input is padded.
      const uint32_t window = bytes[0] << 16 | bytes[1] << 8 | bytes[2];
      *sum += window >> (24 - position % 8 - depth) & ((1U << depth) - 1);
    }
  }
  if (++rows_summed_ >> shift == 0 && rows_read_ + 1 < header_.size.height) return {};
  take_means();
  return send(1);
}

Status RawDecoder::take_bytes(Bytes row) {
  const size_t step = header_.components;
  for (size_t c = 0; c < step; ++c) {
    const uint8_t* in = &row[view_.x * step + c];
    for (uint8_t& sample : rows_.span().subspan(c * stride_, view_.width)) {
      sample = *std::exchange(in, in + step);
    }
  }
  return send(1);
}

void RawDecoder::take_means() {
  const uint32_t shift = context_.options.scale_shift;
  const uint32_t gain = header_.bit_depth == 1 ? 255 : 1;
  const uint32_t rows = std::exchange(rows_summed_, 0);
  for (uint32_t c = 0; c < format_.components; ++c) {
    uint8_t* row = &rows_[c * stride_];
    for (uint32_t x = 0; x < view_.width; ++x) {
      const uint32_t columns = std::min(1U << shift, header_.size.width - ((view_.x + x) << shift));
      const uint64_t area = uint64_t{columns} * rows;
      uint64_t sample = std::exchange(sums_[size_t{c} * view_.width + x], 0) * gain;
      if (area != 1) {
        sample = area == 0 ? 1U << (format_.bit_depth - 1) : (sample + area / 2) / area;
      }
      if (format_.bit_depth > 8) {
        reinterpret_cast<uint16_t*>(row)[x] = static_cast<uint16_t>(sample);
      } else {
        row[x] = static_cast<uint8_t>(sample);
      }
    }
  }
}

Status RawDecoder::send(uint32_t count) {
  const bool planar = context_.options.output == Output::planes;
  const Rect rect{0, std::exchange(rows_sent_, rows_sent_ + count), view_.width, count};
  std::array<const uint8_t*, kMaxComponents> components;
  for (uint32_t c = 0; c < format_.components; ++c) {
    components[c] = &rows_[c * stride_];
    if (planar) STILLCODEC_TRY(context_.sink.write({rect, components[c], 0, c}));
  }
  if (planar) return {};
  uint8_t* pixels = &rows_[format_.components * stride_];
  converter_.convert(std::span(components).first(converter_.components_used()), pixels);
  return context_.sink.write({rect, pixels, 0});
}

Status RawDecoder::fill_missing_rows() {
  while (rows_sent_ < view_.height) {
    const uint32_t count = rows_summed_ != 0 ? 1 : view_.height - rows_sent_;
    take_means();
    STILLCODEC_TRY(send(count));
  }
  return {};
}

}  // namespace stillcodec::spiff
