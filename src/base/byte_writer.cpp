#include "base/byte_writer.h"

#include <cstring>

namespace stillcodec {

void ByteWriter::put(Bytes bytes) {
  if (bytes.empty()) return;
  if (uint8_t* room = reserve(bytes.size())) {
    std::memcpy(room, bytes.data(), bytes.size());
    commit(bytes.size());
  }
}

uint8_t* ByteWriter::grow(size_t count) {
  constexpr uint64_t kSpare = 4096;  // So that small writes seldom come here.
  if (status_.ok()) {
    status_ = storage_.resize_uninitialized(memory_, uint64_t{size_} + count + kSpare);
  }
  return status_.ok() ? storage_.data() + size_ : nullptr;
}

}  // namespace stillcodec
