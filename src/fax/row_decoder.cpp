#include "fax/row_decoder.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "fax/codes.h"

namespace stillcodec::fax {
namespace {

constexpr std::array<uint32_t, 2> kLongestCode{12, 13};

// By the next 7 bits: the length of the code, plus 8 times the index into kVertical.
constexpr auto kVerticalModes = [] {
  std::array<uint8_t, 128> modes{};
  for (uint32_t bits = 0; bits < modes.size(); ++bits) {
    for (uint32_t i = 0; i < kVertical.size(); ++i) {
      if (kVertical[i].starts(bits)) {
        modes[bits] = static_cast<uint8_t>(i * 8 + kVertical[i].length);
      }
    }
  }
  return modes;
}();

}  // namespace

Status RowDecoder::start(uint32_t width, MemoryBudget& memory) {
  width_ = static_cast<int32_t>(width);
  for (uint32_t color = 0; color < 2; ++color) {
    Buffer<uint16_t>& runs = runs_[color];
    STILLCODEC_TRY(runs.resize(memory, 1U << kLongestCode[color]));
    for (uint32_t i = 0; i < kRunCodeCount; ++i) {
      const Code code = kRunCodes[color][i];
      for (size_t bits = code.bits; bits < runs.size(); bits += size_t{1} << code.length) {
        runs[bits] = static_cast<uint16_t>(run_of(i) * 16 + code.length);
      }
    }
  }
  return changes_.start(width, memory);
}

void RowDecoder::follow(const RowDecoder& other) {
  abandon_row();
  changes_.copy_reference(other.changes_);
  reading_ = other.reading_;
  reference_has_empty_runs_ = other.reference_has_empty_runs_;
}

void RowDecoder::begin_row(bool two_dimensional) {
  two_dimensional_ = two_dimensional;
  place_ = {};
  empty_runs_ = 0;
  passed_the_edge_ = false;
  if (std::exchange(reference_has_empty_runs_, false) && reading_ != EmptyRuns::kept) {
    changes_.drop_empty_runs(reading_ == EmptyRuns::kept_at_edges);
  }
}

void RowDecoder::abandon_row() {
  uncompressed_ = false;
  literals_ = 1;
  exit_color_ = -1;
}

// An empty run that cannot be kept takes back the change before it.
[[gnu::always_inline]] inline uint32_t RowDecoder::add_change(int32_t* changes, uint32_t count,
                                                              int32_t x) {
  if (*(changes + count - 1) == x) [[unlikely]] {
    if (x >= width_ || uncompressed_ || empty_runs_ == Changes::kMaxEmptyRuns) return count - 1;
    ++empty_runs_;
  }
  changes[count] = x;
  return count + 1;
}

RowDecoder::Outcome RowDecoder::decode(BitCursor& bits) {
  for (;;) {
    const bool was_uncompressed = uncompressed_;
    const Outcome outcome = uncompressed_ ? decode_uncompressed(bits) : decode_runs_and_modes(bits);
    if (outcome == Outcome::bad_code) uncompressed_ = false;
    if (outcome != Outcome::needs_input || uncompressed_ == was_uncompressed) return outcome;
  }
}

RowDecoder::Outcome RowDecoder::decode_runs_and_modes(BitCursor& cursor) {
  BitCursor bits = cursor;
  auto [a0, count, b1, runs_left] = place_;
  int32_t* const current = changes_.current();
  const int32_t* const reference = changes_.reference();
  const int32_t width = width_;
  const uint32_t runs_at_a_time = two_dimensional_ ? 0 : 1;

  Outcome outcome = Outcome::needs_input;
  // The next code is looked up in what the last load left over, and does not wait for a new one.
  uint64_t next = bits.peek();
  while (bits.has_step()) {
    const uint64_t loaded = bits.peek();
    const auto skip = [&](uint32_t length) {
      bits.position += length;
      next = loaded >> length;
    };
    const uint32_t color = count % 2;
    if ((runs_left | runs_at_a_time) != 0) {
      const uint32_t entry = runs_[color][next & (0xFFF | color << 12)];
      if (entry == 0) {
        outcome = Outcome::bad_code;
        break;
      }
      skip(entry % 16);
      // Make-up codes may repeat without end, so keep just enough to show that the row is too long.
      a0 = std::min(std::max(a0, 0) + static_cast<int32_t>(entry / 16), width + 1);
      if (entry / 16 >= 64) continue;
      count = add_change(current, count, a0);
      if (runs_left != 0 && --runs_left != 0) continue;
    } else if (const uint32_t mode = kVerticalModes[next % 128]; mode != 0) {
      b1 = find_b1(reference, b1, a0, color);
      const int32_t a1 = reference[b1] + static_cast<int32_t>(mode / 8) - kVerticalReach;
      if (a1 < std::max(a0, 0)) {
        outcome = Outcome::bad_code;
        break;
      }
      skip(mode % 8);
      a0 = a1;
      count = add_change(current, count, a0);
    } else if (kHorizontal.starts(next)) {
      skip(kHorizontal.length);
      runs_left = 2;
    } else if (kPass.starts(next)) {
      skip(kPass.length);
      b1 = find_b1(reference, b1, a0, color);
      a0 = reference[b1 + 1];
      passed_the_edge_ = a0 >= width;
    } else {
      outcome = Outcome::bad_code;
      break;
    }
    if (a0 >= width) {
      outcome = a0 == width ? Outcome::complete : Outcome::too_long;
      break;
    }
  }
  place_ = {a0, count, b1, runs_left};
  cursor = bits;
  return outcome == Outcome::bad_code ? try_extension(cursor) : outcome;
}

RowDecoder::Outcome RowDecoder::try_extension(BitCursor& bits) {
  const Code entrance = two_dimensional_ ? kUncompressedFrom2d : kUncompressedFrom1d;
  if (place_.runs_left != 0 || !entrance.starts(bits.peek())) return Outcome::bad_code;
  bits.position += entrance.length;
  uncompressed_ = true;
  return Outcome::needs_input;
}

// T.6 Table 4. Each code word is some zeros and a 1.
RowDecoder::Outcome RowDecoder::decode_uncompressed(BitCursor& bits) {
  constexpr int kZerosOfExit = 6;
  int32_t& a0 = place_.a0;
  a0 = std::max(a0, 0);
  for (;;) {
    for (; literals_ != 1 && a0 < width_; literals_ >>= 1, ++a0) set_color(literals_ & 1);
    if (literals_ != 1) return Outcome::complete;
    if (exit_color_ >= 0) {
      set_color(std::exchange(exit_color_, -1));
      uncompressed_ = false;
      return a0 == width_ ? Outcome::complete : Outcome::needs_input;
    }
    if (!bits.has_step()) return Outcome::needs_input;

    const uint64_t next = bits.peek();
    const int zeros = std::countr_zero(next);
    if (a0 == width_ && zeros != kZerosOfExit) return Outcome::complete;
    if (zeros > kZerosOfExit + 4) return Outcome::bad_code;
    bits.position += zeros + 1;
    if (zeros < kZerosOfExit) {
      literals_ = zeros == 5 ? 1U << 5 : 3U << zeros;
    } else {
      literals_ = 1U << (zeros - kZerosOfExit);
      exit_color_ = static_cast<int32_t>(next >> (zeros + 1) & 1);
      ++bits.position;
    }
  }
}

void RowDecoder::set_color(uint32_t color) {
  if (place_.count % 2 == color) return;
  place_.count = add_change(changes_.current(), place_.count, place_.a0);
}

void RowDecoder::end_row() {
  if (place_.a0 < width_) set_color(0);
  reference_has_empty_runs_ = empty_runs_ != 0;
  const int32_t* changes = changes_.current();
  uint32_t count = place_.count;
  while (*(changes + count - 1) >= width_) --count;
  changes_.close(count);
  changes_.swap();
}

void RowDecoder::paint(uint8_t* row) const {
  const int32_t width = width_;
  const int32_t* const first = changes_.reference();
  if (*first == width) return;
  const int32_t* change = first;
  for (; *change < width; ++change) bilevel::toggle_pixel(row, *change);
  // White margins need no filling. It goes by vectors of 128 pixels.
  const int32_t left = *first / 128 * 128;
  const bool ends_white = (change - first) % 2 == 0;
  const int32_t right = ends_white ? std::min(width, (change[-1] | 127) + 1) : width;
  bilevel::fill_between_changes(row + left / 8, right - left);
}

}  // namespace stillcodec::fax
