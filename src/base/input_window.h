// The bytes that have arrived and are not yet consumed.
#pragma once

#include <cstdint>
#include <span>

#include "base/memory.h"
#include "base/status.h"

namespace stillcodec {

class InputWindow {
 public:
  // This many bytes after bytes() may be read, for word and vector loads. They hold anything.
  static constexpr size_t kPadding = 32;

  explicit InputWindow(MemoryBudget& memory) : memory_(memory) {}

  // Adds `count` bytes for the caller to fill. Earlier views of the window die.
  Result<std::span<uint8_t>> extend(size_t count);
  Status append(Bytes bytes);
  // Says that no more bytes will come.
  void close() { closed_ = true; }

  [[nodiscard]] Bytes bytes() const { return {storage_.data() + begin_, end_ - begin_}; }
  [[nodiscard]] size_t size() const { return end_ - begin_; }
  [[nodiscard]] bool closed() const { return closed_; }
  // The position in the stream of bytes()[0].
  [[nodiscard]] uint64_t offset() const { return offset_; }

  // Views of the consumed bytes stay valid until the window is extended.
  void consume(size_t count) {
    begin_ += count;
    offset_ += count;
  }

 private:
  MemoryBudget& memory_;
  Buffer<uint8_t> storage_;
  size_t begin_ = 0;
  size_t end_ = 0;
  uint64_t offset_ = 0;
  bool closed_ = false;
};

}  // namespace stillcodec
