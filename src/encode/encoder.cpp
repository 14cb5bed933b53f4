#include "encode/encoder.h"

#include <algorithm>
#include <cstring>

#include "encode/size_fitter.h"

namespace stillcodec {
namespace {

uint64_t byte_count(const PixelLayout& layout, uint32_t rows) {
  if (layout.planes.empty()) return layout.row_bytes(layout.size.width) * rows;
  uint64_t total = 0;
  for (const Size plane : layout.planes) total += layout.row_bytes(plane.width) * plane.height;
  return total;
}

// The index of the first sample with a bit set above the depth, or their count.
template <typename Sample>
size_t find_excess(std::span<const Sample> samples, uint32_t bit_depth) {
  constexpr size_t kPerWord = sizeof(uint64_t) / sizeof(Sample);
  constexpr uint64_t kEachSample = UINT64_MAX / static_cast<Sample>(-1);
  const uint64_t excess_bits = kEachSample * static_cast<Sample>(UINT32_MAX << bit_depth);
  size_t index = 0;
  for (uint64_t word; index + kPerWord <= samples.size(); index += kPerWord) {
    std::memcpy(&word, &samples[index], sizeof(word));
    if ((word & excess_bits) != 0) break;
  }
  while (index < samples.size() && samples[index] >> bit_depth == 0) ++index;
  return index;
}

template <typename Sample>
Status check_samples(Bytes bytes, uint32_t bit_depth, uint64_t bytes_before) {
  const std::span samples(reinterpret_cast<const Sample*>(bytes.data()),
                          bytes.size() / sizeof(Sample));
  const size_t index = find_excess(samples, bit_depth);
  if (index == samples.size()) return {};
  return bad_argument("sample {} of data is {}, but the most that a bitDepth of {} allows is {}",
                      bytes_before / sizeof(Sample) + index, samples[index], bit_depth,
                      (1 << bit_depth) - 1);
}

}  // namespace

Status Encoder::start(const PixelLayout& layout, const EncodeOptions& options) {
  layout_ = layout;
  may_end_early_ = options.may_end_early;
  if (options.max_bytes == 0) {
    return record(create_file_encoder(layout, options, memory_, output_, format_,
                                      options.spooled ? &file_order_ : nullptr));
  }
  STILLCODEC_TRY(record(create<SizeFitter>(format_, layout, options, memory_, output_)));
  return record(static_cast<SizeFitter&>(*format_).check());
}

Status Encoder::write_rows(Bytes rows, uint32_t count) {
  STILLCODEC_TRY(status_.clone());
  STILLCODEC_TRY(record(check_rows(rows, count)));
  rows_written_ += count;
  return record(format_->write_rows(rows, count));
}

Status Encoder::add_omitted_tiles(std::span<const uint32_t> lengths) {
  if (lengths.size() + 2 > file_order_.size()) {
    return record(bad_argument("the picture does not have {} tiles to leave out", lengths.size()));
  }
  Piece* piece = file_order_.end() - 1 - lengths.size();
  for (const uint32_t length : lengths) *piece++ = {kNoOffset, length};
  return {};
}

Result<bool> Encoder::finish_part() {
  STILLCODEC_TRY(status_.clone());
  if (rows_written_ < layout_.size.height) return false;
  Result<bool> more = format_->finish_part();
  return more.ok() ? std::move(more) : record(more.take_status());
}

Status Encoder::finish() {
  STILLCODEC_TRY(status_.clone());
  if (rows_written_ < (may_end_early_ ? 1 : layout_.size.height)) {
    return record(bad_argument("data ends after {} rows, but the height is {}", rows_written_,
                               layout_.size.height));
  }
  STILLCODEC_TRY(record(format_->finish()));
  format_.reset();
  status_ = bad_argument("the encoder has finished");
  return {};
}

Status Encoder::record(Status outcome) {
  status_ = outcome.ok() ? output_.status() : std::move(outcome);
  return status_.clone();
}

Status Encoder::check_rows(Bytes rows, uint32_t count) const {
  const uint32_t height = layout_.size.height;
  if (count > height - rows_written_) {
    return bad_argument("data has more rows than the height of {}", height);
  }
  if (rows.size() != byte_count(layout_, count) || (!layout_.planes.empty() && count != height)) {
    return bad_argument("data has {} bytes, which are not {} rows", rows.size(), count);
  }
  const uint32_t depth = layout_.bit_depth;
  if (depth == 1 || depth % 8 == 0) return {};
  const uint64_t before = layout_.row_bytes(layout_.size.width) * rows_written_;
  return depth > 8 ? check_samples<uint16_t>(rows, depth, before)
                   : check_samples<uint8_t>(rows, depth, before);
}

}  // namespace stillcodec
