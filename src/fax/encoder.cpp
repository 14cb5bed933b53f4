#include "fax/encoder.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "dsp/bilevel/bits.h"
#include "dsp/bilevel/separator.h"
#include "fax/changes.h"
#include "fax/codes.h"

namespace stillcodec::fax {
namespace {

// Writes code words, first bit lowest, into room that the caller has made.
struct BitPacker {
  void put(Code code) {
    pending |= uint64_t{code.bits} << count;
    count += code.length;
    std::memcpy(next, &pending, sizeof pending);
    next += count / 8;
    pending >>= count & ~7U;
    count %= 8;
  }

  // Zeros, so that a byte ends after `length` more bits.
  void pad_before(uint32_t length) {
    Code zeros;
    zeros.length = static_cast<uint16_t>((0 - count - length) % 8);
    put(zeros);
  }

  void put_run(uint32_t color, uint32_t run) {
    while (run >= 64) {
      const uint32_t index = make_up_index(std::min(run, kLongestMakeUp));
      put(kRunCodes[color][index]);
      run -= run_of(index);
    }
    put(kRunCodes[color][run]);
  }

  uint8_t* next = nullptr;
  uint64_t pending = 0;
  uint32_t count = 0;
};

[[gnu::noinline]] BitPacker put_runs(BitPacker bits, const int32_t* changes, int32_t width) {
  for (int32_t i = 0, a0 = 0; a0 < width; a0 = changes[i++]) bits.put_run(i % 2, changes[i] - a0);
  return bits;
}

// T.6 2.2.4.
[[gnu::noinline]] BitPacker put_modes(BitPacker bits, const int32_t* changes,
                                      const int32_t* reference, int32_t width) {
  uint32_t a1 = 0;  // These two are indices.
  uint32_t b1 = 0;
  for (int32_t a0 = -1; a0 < width;) {
    const uint32_t color = a1 % 2;
    b1 = find_b1(reference, b1, a0, color);
    const int32_t distance = changes[a1] - reference[b1];
    if (reference[b1 + 1] < changes[a1]) {
      bits.put(kPass);
      a0 = reference[b1 + 1];
    } else if (std::abs(distance) <= kVerticalReach) {
      bits.put(kVertical[distance + kVerticalReach]);
      a0 = changes[a1++];
    } else {
      bits.put(kHorizontal);
      bits.put_run(color, changes[a1] - std::max(a0, 0));
      bits.put_run(color ^ 1, changes[a1 + 1] - changes[a1]);
      a0 = changes[a1 + 1];
      a1 += 2;
    }
  }
  return bits;
}

class Encoder final : public FormatEncoder {
 public:
  Encoder(const bilevel::Separator& input, const Options& options, ByteWriter& out)
      : input_(input), options_(options), width_(input.layout.size.width), out_(out) {}

  Status start(MemoryBudget& memory) {
    STILLCODEC_TRY(row_.resize(memory, bilevel::padded_bytes(width_)));
    return changes_.start(width_, memory);
  }

  Status write_rows(Bytes rows, uint32_t count) override {
    for (uint32_t i = 0; i < count; ++i) STILLCODEC_TRY(write_row(&rows[i * input_.stride()]));
    return {};
  }

  Status finish() override {
    STILLCODEC_TRY(make_room(0));
    if (options_.end_of_block) {
      if (options_.byte_aligned) bits_.pad_before(has_end_of_line() ? kEndOfLine.length : 0);
      for (uint32_t i = 0; i < lines_in_end_code(options_.scheme); ++i) {
        bits_.put(kEndOfLine);
        put_tag(false);
      }
    }
    bits_.pad_before(0);
    commit();
    return {};
  }

 private:
  [[nodiscard]] bool has_end_of_line() const {
    return options_.end_of_line.value_or(options_.scheme != Scheme::mmr);
  }

  Status write_row(const uint8_t* pixels) {
    input_.extract(pixels, 0, row_.data());
    int32_t* changes = changes_.current();
    uint32_t count = 0;
    bilevel::for_each_change(row_.data(), 0, width_,
                             [&](uint32_t x) { changes[count++] = static_cast<int32_t>(x); });
    changes_.close(count);

    // A change takes at most 15 bits, one in the reference row 2, and 64 pixels of a run 13.
    STILLCODEC_TRY(make_room(2 * (size_t{count} + reference_count_ / 8) + width_ / 32));
    const bool two_dimensional = options_.scheme == Scheme::mmr ||
                                 (options_.scheme == Scheme::mr && height_ % options_.k != 0);
    if (options_.byte_aligned) bits_.pad_before(has_end_of_line() ? kEndOfLine.length : 0);
    if (has_end_of_line()) bits_.put(kEndOfLine);
    put_tag(two_dimensional);
    const auto width = static_cast<int32_t>(width_);
    bits_ = two_dimensional ? put_modes(bits_, changes, changes_.reference(), width)
                            : put_runs(bits_, changes, width);
    commit();
    changes_.swap();
    reference_count_ = count;
    ++height_;
    return {};
  }

  void put_tag(bool two_dimensional) {
    if (options_.scheme == Scheme::mr) bits_.put(two_dimensional ? Code("0") : Code("1"));
  }

  // For `bytes` of code words, and for whatever frames them.
  Status make_room(size_t bytes) {
    room_ = bits_.next = out_.reserve(bytes + 64);
    return room_ == nullptr ? out_.status() : Status();
  }

  void commit() {
    const size_t size = bits_.next - room_;
    if (!options_.lsb_first) bilevel::mirror_bytes(room_, size, 0, room_);
    out_.commit(size);
  }

  bilevel::Separator input_;
  Options options_;
  uint32_t width_;
  ByteWriter& out_;
  Buffer<uint8_t> row_;
  Changes changes_;
  uint32_t reference_count_ = 0;
  uint32_t height_ = 0;
  BitPacker bits_;
  uint8_t* room_ = nullptr;
};

}  // namespace

Status create_encoder(const PixelLayout& layout, const Options& options, MemoryBudget& memory,
                      ByteWriter& out, std::unique_ptr<FormatEncoder>& encoder) {
  const bilevel::Separator input{
      .layout = layout, .threshold = options.threshold, .inverted = options.inverted};
  STILLCODEC_TRY(input.check());
  if (options.k == 0) return bad_argument("fax.k must be at least 1");
  std::unique_ptr<Encoder> created;
  STILLCODEC_TRY(create<Encoder>(created, input, options, out));
  STILLCODEC_TRY(created->start(memory));
  encoder = std::move(created);
  return {};
}

}  // namespace stillcodec::fax
