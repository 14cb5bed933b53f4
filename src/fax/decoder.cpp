#include "fax/decoder.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "fax/codes.h"

namespace stillcodec::fax {
namespace {

using bilevel::Canvas;

// No code word, and no two of them, has as many zeros in a row as an EOL.
constexpr int kZerosOfEndOfLine = 11;

constexpr const char* kTooLong = "longer";
constexpr const char* kTooShort = "shorter";

bool is_at_end_of_line(uint64_t next) { return std::countr_zero(next) >= kZerosOfEndOfLine; }

}  // namespace

Result<Progress> Decoder::advance(InputWindow& input) {
  if (state_ == State::unstarted) STILLCODEC_TRY(start());
  if (context_.options.headers_only) return Progress::finished;
  for (bool has_more = true; has_more;) {
    has_more = input.size() > kChunkSize;
    load(input);
    while (bits_.has_step() && state_ != State::finished) STILLCODEC_TRY(step());
    if (state_ == State::finished || (input.closed() && !has_more)) {
      input.consume(ceil_div(std::min(bits_.position, chunk_bits_), 8));
      STILLCODEC_TRY(finish());
      return Progress::finished;
    }
    // One whole byte stays behind, for lose_track().
    const uint32_t used = std::max(bits_.position / 8, 1U) - 1;
    input.consume(used);
    bits_.position -= used * 8;
  }
  return Progress::needs_input;
}

Status Decoder::start() {
  if (options_.width == 0) return bad_argument("fax.width must be at least 1");
  ImageInfo& info = context_.info;
  info.format = Format::fax;
  if (options_.inverted) info.color_space = ColorSpace::bilevel_inverted;
  expects_end_of_line_ = options_.end_of_line.value_or(false);
  state_ = State::before_row;

  const bool has_height = options_.height != 0;
  STILLCODEC_TRY(canvas_.start({{options_.width, has_height ? options_.height : UINT32_MAX},
                                has_height ? Canvas::Height::expected : Canvas::Height::bound}));
  return context_.options.headers_only ? Status() : rows_.start(options_.width, context_.memory);
}

void Decoder::load(const InputWindow& input) {
  const size_t size = std::min(input.size(), kChunkSize);
  if (!options_.lsb_first) {
    bilevel::mirror_bytes(input.bytes().data(), size, 0, chunk_.data());
  } else if (size != 0) {
    std::memcpy(chunk_.data(), input.bytes().data(), size);
  }
  std::memset(chunk_.data() + size, 0, kChunkPadding);
  chunk_offset_ = input.offset();
  chunk_bits_ = static_cast<uint32_t>(size * 8);
  const bool is_last = input.closed() && size == input.size();
  bits_.bytes = chunk_.data();
  bits_.limit = chunk_bits_ - (is_last ? 0 : std::min(chunk_bits_, BitCursor::kLookAhead));
}

Status Decoder::step() {
  if (state_ == State::in_row) return decode_row();
  if (state_ == State::before_row) return look_before_row();
  if (state_ == State::before_padding) {
    skip_padding();
  } else if (state_ == State::in_fill) {
    skip_fill();
  } else if (is_at_end_of_line(bits_.peek())) {
    state_ = State::in_fill;
  } else {
    bits_.position += std::countr_zero(bits_.peek()) + 1;
  }
  return {};
}

// Some writers pad every row, but not the end code or the EOLs inside it.
void Decoder::skip_padding() {
  const uint64_t next = bits_.peek();
  const uint32_t spacing = kEndOfLine.length + (options_.scheme == Scheme::mr ? 1 : 0);
  if (height() != 0 && kEndOfLine.starts(next) && kEndOfLine.starts(next >> spacing)) {
    state_ = State::finished;
  } else {
    bits_.position = round_up(bits_.position, 8);
    state_ = State::before_row;
  }
}

Status Decoder::look_before_row() {
  const uint64_t next = bits_.peek();
  if (is_at_end_of_line(next)) {
    state_ = State::in_fill;
    return {};
  }
  if (lines_ended_ == 0 && expects_end_of_line_ && height() != 0) {
    // The last byte may be padded with ones.
    if (bits_left() >= 8) STILLCODEC_TRY(warn_of_row(height() - 1, kTooLong));
    lose_track();
    return {};
  }
  if (lines_ended_ == 0) {
    read_tag();
  } else {
    expects_end_of_line_ = options_.end_of_line.value_or(true);
  }
  begin_row();
  return {};
}

void Decoder::skip_fill() {
  constexpr int kStride = 24;
  const int zeros = std::countr_zero(bits_.peek() | 1U << kStride);
  bits_.position += zeros;
  if (zeros == kStride) return;

  const bool ends_byte = ++bits_.position % 8 == 0;
  read_tag();
  if (++lines_ended_ >= lines_in_end_code(options_.scheme) && height() != 0) {
    state_ = State::finished;
  } else {
    const bool may_be_padded = options_.byte_aligned && options_.scheme != Scheme::mmr;
    state_ = may_be_padded && !ends_byte ? State::before_padding : State::before_row;
  }
}

void Decoder::read_tag() {
  two_dimensional_ = options_.scheme == Scheme::mmr;
  if (options_.scheme != Scheme::mr) return;
  two_dimensional_ = bits_.peek() % 2 == 0;
  ++bits_.position;
}

void Decoder::begin_row() {
  lines_ended_ = 0;
  row_start_ = bit_offset();
  rows_.begin_row(two_dimensional_);
  state_ = State::in_row;
}

Status Decoder::decode_row() {
  using Outcome = RowDecoder::Outcome;
  const Outcome outcome = rows_.decode(bits_);
  // A code word that reaches past the end of the input is not there.
  if (outcome == Outcome::needs_input || bits_.position > chunk_bits_) return {};
  if (outcome == Outcome::bad_code && bits_left() < kEndOfLine.length) {
    bits_.position = chunk_bits_;
    return {};
  }

  if (outcome == Outcome::bad_code && !is_at_end_of_line(bits_.peek())) {
    Status fault =
        malformed(bit_offset() / 8, "row {} of the fax data has an invalid code", height());
    const bool can_recover = options_.scheme != Scheme::mmr || expects_end_of_line_;
    if (!can_recover && height() == 0) return fault;
    STILLCODEC_TRY(context_.warn(std::move(fault)));
    if (!can_recover) {
      state_ = State::finished;
      return {};
    }
  } else if (outcome != Outcome::complete) {
    STILLCODEC_TRY(warn_of_row(height(), outcome == Outcome::too_long ? kTooLong : kTooShort));
  }

  if (outcome == Outcome::bad_code || (outcome == Outcome::too_long && expects_end_of_line_)) {
    lose_track();
  } else {
    // Where there are no EOLs, padding and the start of a row together may look like one.
    state_ =
        options_.byte_aligned && !expects_end_of_line_ ? State::before_padding : State::before_row;
  }
  return keep_row();
}

Status Decoder::keep_row() {
  STILLCODEC_TRY(canvas_.open_row(0, 0));
  rows_.end_row(canvas_.rows(0, 0).open_row());
  STILLCODEC_TRY(canvas_.commit_row(0, 0));
  if (rows_.is_uncompressed()) begin_row();
  if (has_wanted_rows()) state_ = State::finished;
  return {};
}

// The last code word of a damaged row may have taken the first zeros of the EOL.
void Decoder::lose_track() {
  for (int i = 0; i < 8 && bits_.position != 0; ++i) {
    if (bilevel::load_pixels(bits_.bytes, static_cast<int32_t>(bits_.position - 1)) % 2 != 0) break;
    --bits_.position;
  }
  state_ = State::lost;
}

Status Decoder::warn_of_row(uint32_t row, const char* comparison) {
  return context_.warn(malformed(bit_offset() / 8,
                                 "row {} of the fax data is {} than its width of {}", row,
                                 comparison, options_.width));
}

bool Decoder::has_wanted_rows() const {
  return options_.height != 0 && height() >= std::min(options_.height, canvas_.rows_wanted());
}

Status Decoder::finish() {
  const uint64_t end = chunk_offset_ + chunk_bits_ / 8;
  if (height() == 0) return truncated(end, "the fax data has no complete row");
  // Fewer than eight bits of a row may be padding.
  const bool is_cut = state_ == State::in_row && row_start_ + 8 <= end * 8;
  if (state_ != State::finished && (is_cut || options_.height != 0)) {
    STILLCODEC_TRY(context_.warn(truncated(end, "the fax data ends in row {}", height())));
  }
  canvas_.settle(has_wanted_rows() ? options_.height : height());
  return canvas_.finish();
}

}  // namespace stillcodec::fax
