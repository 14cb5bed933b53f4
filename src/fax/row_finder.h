// Finds the rows of a T.4 or T.6 stream among EOLs, fill bits, padding and damage. It is a plain
// value, so a copy can go ahead to try another reading of the stream.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "fax/options.h"
#include "fax/row_decoder.h"

namespace stillcodec::fax {

// As in Options.
struct Framing {
  std::optional<bool> end_of_line;
  bool byte_aligned = false;
};

// The bits at hand. Zeros follow the last stretch of a stream.
struct Stretch {
  void end_at(uint32_t bit_count, bool ends_stream) {
    size = bit_count;
    is_last = ends_stream;
    bits.limit = size - (is_last ? 0 : std::min(size, BitCursor::kLookAhead));
  }

  // More than BitCursor::kLookAhead during a step, unless the stream ends sooner.
  [[nodiscard]] uint32_t bits_left() const { return size - bits.position; }

  BitCursor bits;
  uint32_t size = 0;  // In bits.
  bool is_last = false;
};

enum class Finding : uint8_t {
  needs_input,
  // The RowDecoder holds a row, for the caller to end.
  row,
  short_row,
  long_row,
  invalid_row,
  // Between rows.
  surplus,           // The last row goes on where its EOL should be.
  odd_padding,       // Bits that were skipped as padding are not all zeros.
  doubtful_padding,  // They may be the start of an EOL.
  // Nothing follows these.
  dead_end,  // An invalid code, and no EOL to go on from.
  cut_row,
  end_of_data,
  end_code,  // RTC or EOFB
};

constexpr bool is_row(Finding finding) {
  return finding >= Finding::row && finding <= Finding::invalid_row;
}
constexpr bool is_padding(Finding finding) {
  return finding == Finding::odd_padding || finding == Finding::doubtful_padding;
}
constexpr bool is_end(Finding finding) { return finding >= Finding::dead_end; }

// Whether it shows damage, or a wrong reading. `lacks_rows` says that the height asks for more.
constexpr bool is_fault(Finding finding, bool lacks_rows) {
  if (finding == Finding::end_of_data) return lacks_rows;
  return finding > Finding::row && !is_padding(finding) && finding != Finding::end_code;
}

class RowFinder {
 public:
  RowFinder(Scheme scheme, Framing framing) : scheme_(scheme), framing_(framing) {}

  // Reads up to the next finding.
  Finding next(Stretch& stretch, RowDecoder& rows);

  // For use at the start, or right after a finding.
  void reframe(Framing framing) { framing_ = framing; }
  void skip_to_end_of_line() { state_ = State::lost; }

  [[nodiscard]] bool has_rows() const { return has_rows_; }

 private:
  enum class State : uint8_t {
    before_padding,
    before_row,  // Where EOLs may be.
    in_fill,     // At 11 zeros or more, up to the 1 that ends an EOL.
    in_row,
    after_row,
    lost,  // Looking for an EOL.
  };

  // Each gives needs_input if there is nothing to report yet.
  Finding step(Stretch& stretch, RowDecoder& rows);
  Finding skip_padding(BitCursor& bits);
  Finding look_before_row(Stretch& stretch, RowDecoder& rows);
  Finding skip_fill(BitCursor& bits);
  Finding decode_row(Stretch& stretch, RowDecoder& rows);

  void read_tag(BitCursor& bits);
  void begin_row(const Stretch& stretch, RowDecoder& rows);
  void lose_track(BitCursor& bits);
  [[nodiscard]] bool expects_end_of_line() const {
    return framing_.end_of_line.value_or(has_met_end_of_line_);
  }

  Scheme scheme_;
  Framing framing_;
  State state_ = State::before_row;
  bool has_rows_ = false;
  bool has_met_end_of_line_ = false;
  uint32_t lines_ended_ = 0;  // EOLs since the last row.
  bool two_dimensional_ = false;
  bool row_may_be_padding_ = false;  // It began in the last seven bits of the stream.
};

}  // namespace stillcodec::fax
