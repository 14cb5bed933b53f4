// One entropy-coded segment (T.81 B.1.1.5) with its byte stuffing removed, a window at a time.
// Doing that ahead, 16 bytes at a step, leaves the decoders no test for 0xFF or for the end.
#pragma once

#include <cstdint>

#include "base/input_window.h"
#include "base/memory.h"

namespace stillcodec {

class CodedSegment {
 public:
  // WebAssembly has no byte swap. Stored backwards, eight bytes load as one big-endian word.
  enum class Order : bool { forward, reversed };
  enum class End : uint8_t {
    open,
    marker,  // It is at the front of the input.
    input,
  };

  // Zeros follow an ended segment, at least this many.
  static constexpr uint32_t kZeros = 16;

  // A decoder needs at most `lookahead` bytes at once, and may read `overrun` zeros past the end.
  Status configure(MemoryBudget& memory, Order order, uint32_t lookahead, uint32_t overrun);
  // Starts a segment at the front of the input.
  void begin(const InputWindow& input);
  // Takes input until the window is full or the segment ends.
  void fill(InputWindow& input);

  [[nodiscard]] End end() const { return end_; }
  [[nodiscard]] bool ended() const { return end_ != End::open; }
  // Whether the whole segment so far has no bytes.
  [[nodiscard]] bool empty() const { return size_ == 0 && dropped_ == 0; }

  // Byte i of the window is origin()[i], or origin()[-1 - i] if reversed. fill() moves the window.
  [[nodiscard]] const uint8_t* origin() const { return origin_; }
  [[nodiscard]] uint32_t size() const { return size_; }

  // The decoder's place in the window, in bits. It may pass the end.
  [[nodiscard]] int32_t position() const { return position_; }
  void seek(int32_t position) { position_ = position; }
  [[nodiscard]] int32_t bits_left() const { return static_cast<int32_t>(size_ * 8) - position_; }

  // For a decoder that has read its last code and finds more bytes: whether the coded data seems to
  // end here too. Its last byte must be filled with ones (T.81 F.1.2.3) or with zeros, and it must
  // not end in a stretch of zeros, which is what a file that was partly wiped decodes to.
  [[nodiscard]] bool is_at_padding() const;
  // The offset in the stream of the decoder's place.
  [[nodiscard]] uint64_t stream_offset() const;

 private:
  // So many decoded bytes stay in the window.
  static constexpr uint32_t kHistory = 8;

  // The lowest address of `count` bytes from byte `first` on.
  [[nodiscard]] uint8_t* address(uint32_t first, uint32_t count) const {
    return order_ == Order::forward ? origin_ + first : origin_ - first - count;
  }
  void drop_decoded();
  template <Order kOrder>
  size_t unstuff(Bytes bytes);

  Buffer<uint8_t> storage_;
  uint8_t* origin_ = nullptr;
  Order order_ = Order::forward;
  uint32_t capacity_ = 0;
  uint32_t zeros_ = 0;

  uint32_t size_ = 0;
  int32_t position_ = 0;
  End end_ = End::open;
  uint64_t start_offset_ = 0;
  uint64_t dropped_ = 0;
  uint64_t stuffed_ = 0;
};

}  // namespace stillcodec
