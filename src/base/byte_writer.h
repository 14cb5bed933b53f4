// Collects an encoder's output. After a failed allocation it drops what it is given, so a writer
// checks status() once, at its end.
#pragma once

#include <cstdint>

#include "base/memory.h"
#include "base/status.h"

namespace stillcodec {

class ByteWriter {
 public:
  explicit ByteWriter(MemoryBudget& memory) : memory_(memory) {}

  // Big-endian. Each keeps the low bits of `value`.
  void u8(uint32_t value) {
    if (uint8_t* byte = reserve(1)) {
      *byte = static_cast<uint8_t>(value);
      commit(1);
    }
  }
  void u16(uint32_t value) {
    u8(value >> 8);
    u8(value);
  }
  void u32(uint32_t value) {
    u16(value >> 16);
    u16(value);
  }
  void number(uint32_t value, size_t length) {
    while (length-- != 0) u8(value >> (8 * length));
  }
  void put(Bytes bytes);

  // For hot loops: room for `count` bytes, or null after a failure. commit() keeps those written.
  [[nodiscard]] uint8_t* reserve(size_t count) {
    return count <= storage_.size() - size_ ? storage_.data() + size_ : grow(count);
  }
  void commit(size_t count) { size_ += count; }

  // What was written since the last drain(). A length or an index may be patched in it.
  [[nodiscard]] std::span<uint8_t> pending() { return storage_.span().first(size_); }
  [[nodiscard]] Bytes pending() const { return storage_.span().first(size_); }
  void drain() {
    drained_ += size_;
    size_ = 0;
  }

  // The position in the stream of the next byte.
  [[nodiscard]] uint64_t position() const { return drained_ + size_; }
  Status status() const { return status_.clone(); }

 private:
  uint8_t* grow(size_t count);

  MemoryBudget& memory_;
  Buffer<uint8_t> storage_;
  size_t size_ = 0;
  uint64_t drained_ = 0;
  Status status_;
};

}  // namespace stillcodec
