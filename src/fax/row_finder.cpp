#include "fax/row_finder.h"

#include <bit>

#include "base/geometry.h"
#include "fax/codes.h"

namespace stillcodec::fax {
namespace {

// No code word, and no two of them, has as many zeros in a row as an EOL.
constexpr int kZerosOfEndOfLine = 11;

bool is_at_end_of_line(const BitCursor& bits) {
  return std::countr_zero(bits.peek()) >= kZerosOfEndOfLine;
}

}  // namespace

Finding RowFinder::next(Stretch& stretch, RowDecoder& rows) {
  while (stretch.bits.has_step()) {
    if (const Finding found = step(stretch, rows); found != Finding::needs_input) return found;
  }
  if (!stretch.is_last) return Finding::needs_input;
  return state_ == State::in_row && !row_may_be_padding_ ? Finding::cut_row : Finding::end_of_data;
}

Finding RowFinder::step(Stretch& stretch, RowDecoder& rows) {
  BitCursor& bits = stretch.bits;
  switch (state_) {
    case State::in_row:
      return decode_row(stretch, rows);
    case State::before_padding:
      return skip_padding(bits);
    case State::before_row:
      return look_before_row(stretch, rows);
    case State::in_fill:
      return skip_fill(bits);
    case State::after_row:
      if (rows.is_uncompressed()) {
        begin_row(stretch, rows);
      } else {
        // Where there are no EOLs, padding and the start of a row together may look like one.
        const bool padded = framing_.byte_aligned && !expects_end_of_line();
        state_ = padded ? State::before_padding : State::before_row;
      }
      break;
    case State::lost:
      if (is_at_end_of_line(bits)) {
        state_ = State::in_fill;
      } else {
        bits.position += std::countr_zero(bits.peek()) + 1;
      }
      break;
  }
  return Finding::needs_input;
}

// Some writers pad every row, but not the end code or the EOLs inside it.
Finding RowFinder::skip_padding(BitCursor& bits) {
  const uint64_t next = bits.peek();
  const uint32_t spacing = kEndOfLine.length + (scheme_ == Scheme::mr ? 1 : 0);
  if (has_rows_ && kEndOfLine.starts(next) && kEndOfLine.starts(next >> spacing)) {
    return Finding::end_code;
  }
  const uint32_t padding = round_up(bits.position, 8) - bits.position;
  const bool is_doubtful = padding != 0 && is_at_end_of_line(bits) && !has_met_end_of_line_;
  bits.position += padding;
  state_ = State::before_row;
  if (next % (1U << padding) != 0) return Finding::odd_padding;
  return is_doubtful ? Finding::doubtful_padding : Finding::needs_input;
}

Finding RowFinder::look_before_row(Stretch& stretch, RowDecoder& rows) {
  if (is_at_end_of_line(stretch.bits)) {
    state_ = State::in_fill;
    return Finding::needs_input;
  }
  if (lines_ended_ == 0 && expects_end_of_line() && has_rows_) {
    const bool ends_soon = stretch.bits_left() < 8;  // The last byte may be filled with ones.
    lose_track(stretch.bits);
    return ends_soon ? Finding::needs_input : Finding::surplus;
  }
  if (lines_ended_ == 0) read_tag(stretch.bits);
  has_met_end_of_line_ |= lines_ended_ != 0;
  begin_row(stretch, rows);
  return Finding::needs_input;
}

Finding RowFinder::skip_fill(BitCursor& bits) {
  constexpr int kStride = 24;
  const int zeros = std::countr_zero(bits.peek() | 1U << kStride);
  bits.position += zeros;
  if (zeros == kStride) return Finding::needs_input;
  const bool ends_byte = ++bits.position % 8 == 0;
  read_tag(bits);
  if (++lines_ended_ >= lines_in_end_code(scheme_) && has_rows_) return Finding::end_code;
  const bool may_be_padded = framing_.byte_aligned && scheme_ != Scheme::mmr;
  state_ = may_be_padded && !ends_byte ? State::before_padding : State::before_row;
  return Finding::needs_input;
}

void RowFinder::read_tag(BitCursor& bits) {
  two_dimensional_ = scheme_ == Scheme::mmr;
  if (scheme_ != Scheme::mr) return;
  two_dimensional_ = bits.peek() % 2 == 0;
  ++bits.position;
}

void RowFinder::begin_row(const Stretch& stretch, RowDecoder& rows) {
  lines_ended_ = 0;
  row_may_be_padding_ = stretch.bits.position + 8 > stretch.size;
  rows.begin_row(two_dimensional_);
  state_ = State::in_row;
}

Finding RowFinder::decode_row(Stretch& stretch, RowDecoder& rows) {
  using Outcome = RowDecoder::Outcome;
  BitCursor& bits = stretch.bits;
  const Outcome outcome = rows.decode(bits);
  // A code word that reaches past the end of the input is not there.
  if (outcome == Outcome::needs_input || bits.position > stretch.size) return Finding::needs_input;
  if (outcome == Outcome::bad_code && stretch.bits_left() < kEndOfLine.length) {
    bits.position = stretch.size;
    return Finding::needs_input;
  }

  const Finding found = outcome == Outcome::complete   ? Finding::row
                        : outcome == Outcome::too_long ? Finding::long_row
                        : is_at_end_of_line(bits)      ? Finding::short_row
                                                       : Finding::invalid_row;
  if (found == Finding::invalid_row && scheme_ == Scheme::mmr && !expects_end_of_line()) {
    return Finding::dead_end;
  }
  has_rows_ = true;
  state_ = State::after_row;
  if (outcome == Outcome::bad_code || (found == Finding::long_row && expects_end_of_line())) {
    lose_track(bits);
  }
  return found;
}

// The last code word of a damaged row may have taken the first zeros of the EOL.
void RowFinder::lose_track(BitCursor& bits) {
  for (int i = 0; i < 8 && bits.position != 0; ++i) {
    if (bilevel::load_pixels(bits.bytes, static_cast<int32_t>(bits.position - 1)) % 2 != 0) break;
    --bits.position;
  }
  state_ = State::lost;
}

}  // namespace stillcodec::fax
