// Reads big-endian fields. Past the end it gives zeros, so a parser checks once, at its end.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "base/memory.h"

namespace stillcodec {

inline bool starts_with(Bytes bytes, std::string_view signature) {
  return bytes.size() >= signature.size() &&
         std::memcmp(bytes.data(), signature.data(), signature.size()) == 0;
}

inline Bytes bytes_of(std::string_view text) {
  return {reinterpret_cast<const uint8_t*>(text.data()), text.size()};
}

inline std::string_view text_of(Bytes bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

class ByteReader {
 public:
  // `offset` is the position of `bytes` in its stream.
  explicit ByteReader(Bytes bytes, uint64_t offset = 0) : bytes_(bytes), offset_(offset) {}

  uint8_t u8() {
    const Bytes byte = take(1);
    return byte.empty() ? 0 : byte[0];
  }
  uint16_t u16() { return static_cast<uint16_t>(number(2)); }
  uint32_t u24() { return number(3); }
  uint32_t u32() { return number(4); }

  // Of `length` bytes, up to 4.
  uint32_t number(size_t length) {
    uint32_t value = 0;
    for (const uint8_t byte : take(length)) value = value << 8 | byte;
    return overrun_ ? 0 : value;
  }

  // Up to `count` bytes.
  Bytes take(size_t count) {
    overrun_ |= count > bytes_.size();
    const Bytes taken = bytes_.first(std::min(count, bytes_.size()));
    bytes_ = bytes_.subspan(taken.size());
    offset_ += taken.size();
    return taken;
  }

  [[nodiscard]] Bytes rest() const { return bytes_; }
  [[nodiscard]] size_t remaining() const { return bytes_.size(); }
  [[nodiscard]] uint64_t offset() const { return offset_; }
  [[nodiscard]] bool overrun() const { return overrun_; }

 private:
  Bytes bytes_;
  uint64_t offset_;
  bool overrun_ = false;
};

}  // namespace stillcodec
