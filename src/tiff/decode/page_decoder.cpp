#include "tiff/decode/page_decoder.h"

#include <algorithm>

namespace stillcodec::tiff {
namespace {

using State = CodedChunk::State;

// However narrow a row is, it takes as long as some hundreds of samples.
constexpr uint64_t kLeastRowCost = 256;

bool is_stream(Compression c) { return is_jpeg(c) || is_fax(c) || is_jbig(c); }

Size halved(Size size, uint32_t shift) {
  return {ceil_div(size.width, 1U << shift), ceil_div(size.height, 1U << shift)};
}

// The stored sample that makes a missing pixel white, or in a sparse file black.
uint32_t blank_sample(const Layout& layout, const RowFormat& format, uint32_t index,
                      bool is_sparse) {
  const uint32_t top = (1U << format.pixel.bit_depth) - 1;
  if (format.colors == RowFormat::Colors::rgba && index == 3) return top;
  const bool is_ycbcr =
      format.colors == RowFormat::Colors::stored && layout.photometric == Photometric::ycbcr;
  if (is_ycbcr && (index == 1 || index == 2)) return top / 2 + 1;
  const Photometric photometric = layout.photometric;
  const bool zero_is_white = photometric == Photometric::white_is_zero ||
                             photometric == Photometric::cmyk ||
                             photometric == Photometric::palette;
  if (is_sparse || (zero_is_white && index < layout.color_samples())) return 0;
  return format.colors == RowFormat::Colors::packed ? 0xFF : top;
}

}  // namespace

Status PageDecoder::start(Inflate inflate) {
  const uint32_t shift = context_.options.scale_shift - copy_shift_;
  STILLCODEC_TRY(is_stream(layout_.compression)
                     ? create_stream_decoder(context_, layout_, shift, decoder_)
                     : create_sample_decoder(context_, layout_, inflate, decoder_));
  const RowFormat& format = decoder_->format;
  STILLCODEC_ASSIGN(PageWriter::Geometry geometry, plan());
  chunks_ = Rect::between(source_.x / chunk_size_.width, source_.y / chunk_size_.height,
                          ceil_div(source_.right(), chunk_size_.width),
                          ceil_div(source_.bottom(), chunk_size_.height));
  row_ = chunks_.y;
  column_ = chunks_.x;
  geometry.source.x -= chunks_.x * chunk_size_.width;
  STILLCODEC_TRY(context_.check_pixels(geometry.size));

  // A chunk is decoded from its top, and no further than is wanted.
  const uint64_t rows = uint64_t{source_.bottom() - chunks_.y * chunk_size_.height}
                        << format.scale_shift;
  const uint64_t row_cost =
      chunks_.width * std::max(uint64_t{layout_.chunk.width} * layout_.samples, kLeastRowCost);
  const uint64_t cost = row_cost > UINT64_MAX / 4 / rows ? UINT64_MAX / 4 : row_cost * rows;
  STILLCODEC_TRY(context_.spend_samples(cost));
  bytes_left_ = saturating_add(std::min(cost, layout_.size.area() * layout_.samples * 4), 1 << 20);
  const uint32_t band_width = chunks_.width * chunk_size_.width;
  context_.allow_source({band_width, std::min(chunk_size_.height, source_.bottom())});

  if (chunks_.width > 1 || layout_.is_planar) {
    const uint64_t stride = format.bytes_in(band_width);
    STILLCODEC_TRY(context_.memory.check(stride));
    STILLCODEC_TRY(band_.resize_uninitialized(
        context_.memory, stride * std::min(chunk_size_.height, source_.height)));
    band_stride_ = static_cast<size_t>(stride);
  }
  STILLCODEC_TRY(create<PageWriter>(writer_, context_, layout_, format));
  return writer_->start(geometry);
}

Result<PageWriter::Geometry> PageDecoder::plan() {
  const uint32_t decoder_shift = decoder_->format.scale_shift;
  const uint32_t shift = context_.options.scale_shift - copy_shift_ - decoder_shift;
  picture_ = halved(layout_.size, decoder_shift);
  chunk_size_ = halved(layout_.chunk, decoder_shift);
  STILLCODEC_ASSIGN(const Rect view, context_.select_view(context_.scaled(context_.info.size)));
  const Size reduced = halved(picture_, shift);
  const auto before = [=](uint32_t place, uint32_t most) {
    return static_cast<uint32_t>(std::min<uint64_t>(uint64_t{place} << shift, most));
  };
  source_ = Rect::between(
      std::min(view.x, reduced.width - 1) << shift, std::min(view.y, reduced.height - 1) << shift,
      before(view.right(), picture_.width), before(view.bottom(), picture_.height));
  return PageWriter::Geometry{view.size(), source_, shift, context_.options.scale_shift != 0};
}

Result<Progress> PageDecoder::advance(ChunkSource& source) {
  const Size grid = layout_.grid();
  while (row_ < chunks_.bottom()) {
    const uint32_t y = row_ * chunk_size_.height;
    Chunk chunk;
    chunk.index = (plane_ * grid.height + row_) * grid.width + column_;
    chunk.plane = plane_;
    chunk.height = std::min(chunk_size_.height, picture_.height - y);
    chunk.top = std::max(source_.y, y) - y;
    chunk.bottom = std::min(source_.bottom() - y, chunk.height);
    const std::optional<CodedChunk> coded = source.take(layout_, chunk.index);
    if (!coded) return Progress::needs_input;
    STILLCODEC_TRY(decode(chunk, *coded));

    if (++column_ < chunks_.right()) continue;
    column_ = chunks_.x;
    if (++plane_ < layout_.planes()) continue;
    plane_ = 0;
    ++row_;
    if (!band_.empty())
      STILLCODEC_TRY(writer_->write({band_.data(), band_stride_, chunk.bottom - chunk.top}));
    if (layout_.is_tiled && row_ < chunks_.bottom()) return Progress::stage_done;
  }
  if (!has_pixels_ && !first_fault_.ok() && !context_.options.region)
    return std::move(first_fault_);
  return Progress::finished;
}

Stage PageDecoder::stage() const {
  if (!layout_.is_tiled) return {};
  return {Stage::Kind::tile, std::max(row_ * layout_.grid().width, 1U) - 1};
}

Status PageDecoder::decode(Chunk& chunk, const CodedChunk& coded) {
  chunk.offset = coded.offset;
  chunk.bytes = coded.bytes;
  rows_written_ = 0;
  STILLCODEC_TRY(charge(coded));
  const Status outcome = coded.bytes.empty() ? Status() : decoder_->decode(chunk, *this);
  STILLCODEC_TRY(std::move(writer_failure_));
  has_pixels_ |= rows_written_ != 0 || (coded.state == State::sparse && layout_.is_tiled);
  if (!outcome.ok() && outcome.problem().code == ErrorCode::limit) return outcome.clone();
  if (outcome.ok() && rows_written_ == chunk.bottom - chunk.top) return {};
  STILLCODEC_TRY(report(chunk, coded, outcome));
  return fill(chunk, coded.state == State::sparse && layout_.is_tiled);
}

// Blank tiles may share their bytes, but a small file must not be read over and over.
Status PageDecoder::charge(const CodedChunk& coded) {
  if (coded.bytes.empty()) return {};
  const uint64_t end = coded.offset + coded.bytes.size();
  bytes_left_ += 2 * (std::max(end, furthest_byte_) - furthest_byte_);
  furthest_byte_ = std::max(end, furthest_byte_);
  const uint64_t cost =
      std::max<uint64_t>(coded.bytes.size(), is_stream(layout_.compression) ? 256 : 0);
  if (cost > bytes_left_) {
    return malformed(coded.offset, "the {}s of the TIFF page overlap many times over",
                     layout_.chunk_name());
  }
  bytes_left_ -= cost;
  return {};
}

Status PageDecoder::report(const Chunk& chunk, const CodedChunk& coded, const Status& outcome) {
  // One warning stands for a run of chunks that are all missing.
  if (std::exchange(last_state_, coded.state) == coded.state && coded.state != State::whole)
    return {};
  const char* const name = layout_.chunk_name();
  const uint64_t offset = coded.offset != 0 ? coded.offset : layout_.offset;
  Status fault;
  if (coded.state == State::sparse && layout_.is_tiled) {
    // Maps and slides leave out their empty tiles on purpose.
    return {};
  }
  if (coded.state == State::cut) {
    fault = truncated(offset + coded.bytes.size(), "the file ends before {} {} is complete", name,
                      chunk.index);
  } else if (coded.state != State::whole) {
    fault = malformed(offset, "the TIFF page has no offset for {} {}", name, chunk.index);
  } else if (outcome.ok()) {
    fault = malformed(offset, "{} {} has too few rows", name, chunk.index);
  } else {
    const Problem& problem = outcome.problem();
    const ErrorCode code =
        problem.code == ErrorCode::unsupported ? problem.code : ErrorCode::malformed;
    fault = Status::error(code, offset, "{} {}: {}", {name, chunk.index, problem.text.data()});
  }
  if (first_fault_.ok()) first_fault_ = fault.clone();
  return context_.warn(std::move(fault));
}

Status PageDecoder::fill(const Chunk& chunk, bool is_sparse) {
  RowFormat format = decoder_->format;
  if (layout_.is_planar) format.pixel.channels = 1;
  STILLCODEC_TRY(
      blank_row_.resize_uninitialized(context_.memory, format.bytes_in(chunk_size_.width)));
  const size_t size = format.pixel.bit_depth > 8 ? 2 : 1;
  for (uint32_t c = 0; c < format.pixel.channels; ++c) {
    const uint32_t sample = blank_sample(layout_, format, chunk.plane + c, is_sparse);
    for (size_t at = c * size; at < blank_row_.size(); at += format.pixel.bytes()) {
      std::memcpy(&blank_row_[at], &sample, size);
    }
  }
  while (rows_written_ < chunk.bottom - chunk.top) {
    STILLCODEC_TRY(write({blank_row_.data(), blank_row_.size(), 1}));
  }
  return {};
}

Status PageDecoder::write(const Rows& rows) {
  const uint32_t top = std::exchange(rows_written_, rows_written_ + rows.count);
  if (band_.empty()) {
    writer_failure_ = writer_->write(rows);
    return writer_failure_.clone();
  }
  const RowFormat& format = decoder_->format;
  const auto length = static_cast<size_t>(format.bytes_in(chunk_size_.width));
  const size_t pixel = format.pixel.bytes();
  const size_t size = pixel / format.pixel.channels;
  for (uint32_t y = 0; y < rows.count; ++y) {
    const uint8_t* from = rows.data + y * rows.stride;
    uint8_t* to = &band_[(top + y) * band_stride_ + (column_ - chunks_.x) * length];
    if (!layout_.is_planar) {
      std::memcpy(to, from, length);
      continue;
    }
    to += plane_ * size;
    for (uint32_t x = 0; x < chunk_size_.width; ++x, from += size, to += pixel) {
      to[0] = from[0];
      to[size - 1] = from[size - 1];
    }
  }
  return {};
}

}  // namespace stillcodec::tiff
