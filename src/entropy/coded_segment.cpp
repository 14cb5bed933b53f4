#include "entropy/coded_segment.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "base/simd.h"

namespace stillcodec {
namespace {

constexpr uint32_t kWindow = 8192;  // Beyond the lookahead. It shares the cache with the tables.
constexpr uint32_t kStep = 16;

alignas(16) constexpr std::array<uint8_t, kStep> kBackwards{15, 14, 13, 12, 11, 10, 9, 8,
                                                            7,  6,  5,  4,  3,  2,  1, 0};

}  // namespace

Status CodedSegment::configure(MemoryBudget& memory, Order order, uint32_t lookahead,
                               uint32_t overrun) {
  order_ = order;
  capacity_ = 2 * lookahead + kWindow;
  zeros_ = overrun + kZeros;
  STILLCODEC_TRY(storage_.resize_uninitialized(memory, capacity_ + kStep + zeros_));
  origin_ = order == Order::forward ? storage_.begin() : storage_.end();
  return {};
}

void CodedSegment::begin(const InputWindow& input) {
  size_ = 0;
  position_ = 0;
  end_ = End::open;
  start_offset_ = input.offset();
  dropped_ = 0;
  stuffed_ = 0;
}

void CodedSegment::fill(InputWindow& input) {
  if (ended()) return;
  // Moving no more bytes than were decoded keeps the total work linear.
  if (position_ >= bits_left()) drop_decoded();
  input.consume(order_ == Order::forward ? unstuff<Order::forward>(input.bytes())
                                         : unstuff<Order::reversed>(input.bytes()));
  const bool only_marker_prefix = input.size() == 1 && input.bytes()[0] == 0xFF;
  if (!ended() && input.closed() && (input.size() == 0 || only_marker_prefix)) end_ = End::input;
  if (ended()) std::memset(address(size_, zeros_), 0, zeros_);
}

void CodedSegment::drop_decoded() {
  const uint32_t decoded = std::max(static_cast<uint32_t>(position_ / 8), kHistory) - kHistory;
  size_ -= decoded;
  std::memmove(address(0, size_), address(decoded, size_), size_);
  position_ -= static_cast<int32_t>(decoded * 8);
  dropped_ += decoded;
}

// Copies a whole step, then keeps the part of it up to the first 0xFF.
template <CodedSegment::Order kOrder>
size_t CodedSegment::unstuff(Bytes bytes) {
  const v128_t all_ones = splat_constant<-1>();
  const v128_t backwards = load_constant(&kBackwards);
  uint8_t* const origin = origin_;
  const uint32_t capacity = capacity_;
  uint32_t size = size_;
  size_t read = 0;
  while (read < bytes.size() && size < capacity) {
    const v128_t step = wasm_v128_load(&bytes[read]);
    if constexpr (kOrder == Order::forward) {
      wasm_v128_store(origin + size, step);
    } else {
      wasm_v128_store(origin - size - kStep, wasm_i8x16_swizzle(step, backwards));
    }
    const auto marks = static_cast<uint32_t>(wasm_i8x16_bitmask(wasm_i8x16_eq(step, all_ones)));
    const size_t left = bytes.size() - read;
    if (marks == 0 && left >= kStep) [[likely]] {
      read += kStep;
      size += kStep;
      continue;
    }
    const size_t plain = std::min<size_t>(std::countr_zero(marks), left);
    read += plain;
    size += static_cast<uint32_t>(plain);
    if (left - plain < 2) break;

    const uint8_t code = bytes[read + 1];
    if (code == 0) {
      read += 2;
      ++size;
      ++stuffed_;
    } else if (code == 0xFF) {
      ++read;  // A fill byte.
    } else {
      end_ = End::marker;
      break;
    }
  }
  size_ = size;
  return read;
}

bool CodedSegment::is_at_padding() const {
  const auto next = static_cast<uint32_t>(position_ / 8);
  const uint32_t ones = (1U << (-position_ & 7)) - 1;
  const uint32_t rest = *address(next, 1) & ones;
  if (rest != 0) return rest == ones;
  const uint8_t* last = address(next - std::min(next, kHistory), kHistory);
  return next < kHistory || std::count(last, last + kHistory, 0) != kHistory;
}

uint64_t CodedSegment::stream_offset() const {
  const uint32_t decoded = std::min(static_cast<uint32_t>(position_ / 8), size_);
  const uint8_t* ahead = address(decoded, size_ - decoded);
  return start_offset_ + dropped_ + decoded + stuffed_ -
         std::count(ahead, ahead + (size_ - decoded), 0xFF);
}

}  // namespace stillcodec
