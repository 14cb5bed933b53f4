// Decodes the code words of one row. It can stop between any two of them.
#pragma once

#include <array>
#include <cstdint>

#include "base/memory.h"
#include "dsp/bilevel/bits.h"
#include "fax/changes.h"

namespace stillcodec::fax {

// A stretch of the stream, with its first bit in bit 0 of the first byte.
struct BitCursor {
  // No step of a decoder looks at more bits than this.
  static constexpr uint32_t kLookAhead = 32;

  [[nodiscard]] uint64_t peek() const {
    return bilevel::load_pixels(bytes, static_cast<int32_t>(position));
  }
  [[nodiscard]] bool has_step() const { return position < limit; }

  const uint8_t* bytes = nullptr;
  uint32_t position = 0;
  uint32_t limit = 0;  // Steps start before this.
};

// A run of length 0 inside a row gives two changes at one place. By T.6 the next row does not refer
// to them, as no pixel shows them, but some encoders keep them in their reference row. Those that
// have been seen to do so write such runs only at the first and the last pixel.
enum class EmptyRuns : uint8_t { kept_at_edges, kept, dropped };

class RowDecoder {
 public:
  enum class Outcome : uint8_t { needs_input, complete, too_long, bad_code };

  Status start(uint32_t width, MemoryBudget& memory);

  // Takes over the reference row and the reading of `other`, which has the same width.
  void follow(const RowDecoder& other);
  void read_empty_runs(EmptyRuns reading) { reading_ = reading; }

  void begin_row(bool two_dimensional);
  Outcome decode(BitCursor& bits);
  // Forgets the row that was begun, so that it can be read again in another way.
  void abandon_row();
  // Makes the row the reference row. It is white from where it broke off.
  void end_row();
  // Writes the reference row over zeros, before the next row is begun.
  void paint(uint8_t* row) const;

  // Uncompressed mode may run on into the next row (T.6 2.3.1).
  [[nodiscard]] bool is_uncompressed() const { return uncompressed_; }
  [[nodiscard]] bool reference_has_empty_runs() const { return reference_has_empty_runs_; }
  // Whether the row ended in pass mode, which no encoder writes for the reference row that it used.
  [[nodiscard]] bool passed_the_edge() const { return passed_the_edge_; }

 private:
  // What changes with every code word.
  struct Place {
    int32_t a0 = -1;
    uint32_t count = 0;  // Of the changes so far, so its lowest bit is the colour of a0.
    uint32_t b1 = 0;     // An index into the reference row.
    uint32_t runs_left = 0;
  };

  Outcome decode_runs_and_modes(BitCursor& cursor);
  Outcome try_extension(BitCursor& bits);
  Outcome decode_uncompressed(BitCursor& bits);
  void set_color(uint32_t color);
  uint32_t add_change(int32_t* changes, uint32_t count, int32_t x);

  // By the next 13 bits: the run, times 16, plus the length of its code. 0 if there is none.
  std::array<Buffer<uint16_t>, 2> runs_;
  Changes changes_;
  int32_t width_ = 0;
  Place place_;
  EmptyRuns reading_ = EmptyRuns::kept_at_edges;
  uint32_t empty_runs_ = 0;  // In this row.
  bool reference_has_empty_runs_ = false;
  bool passed_the_edge_ = false;
  bool two_dimensional_ = false;
  bool uncompressed_ = false;
  uint32_t literals_ = 1;    // Uncompressed pixels still to be placed, from bit 0, below a 1.
  int32_t exit_color_ = -1;  // The colour that follows them, if they end uncompressed mode.
};

}  // namespace stillcodec::fax
