#include "base/input_window.h"

#include <cstring>

namespace stillcodec {

Result<std::span<uint8_t>> InputWindow::extend(size_t count) {
  // Moving no more bytes than were consumed keeps the total work linear.
  if (begin_ != 0 && size() <= begin_) {
    std::memmove(storage_.data(), storage_.data() + begin_, size());
    end_ -= begin_;
    begin_ = 0;
  }
  STILLCODEC_TRY(storage_.resize_uninitialized(memory_, uint64_t{end_} + count + kPadding));
  const std::span<uint8_t> added(storage_.data() + end_, count);
  end_ += count;
  return added;
}

Status InputWindow::append(Bytes bytes) {
  if (bytes.empty()) return {};
  STILLCODEC_ASSIGN(const std::span<uint8_t> added, extend(bytes.size()));
  std::memcpy(added.data(), bytes.data(), bytes.size());
  return {};
}

}  // namespace stillcodec
