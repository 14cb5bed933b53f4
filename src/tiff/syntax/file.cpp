#include "tiff/syntax/file.h"

#include <algorithm>

namespace stillcodec::tiff {

Status File::add(uint64_t offset, Bytes bytes) {
  if (bytes.empty()) return {};
  STILLCODEC_TRY(store_.resize_uninitialized(memory_, uint64_t{stored_} + bytes.size() + kPadding));
  std::memcpy(store_.data() + stored_, bytes.data(), bytes.size());
  const size_t begin = std::exchange(stored_, stored_ + bytes.size());
  if (!pieces_.empty()) {
    Piece& last = pieces_[pieces_.size() - 1];
    if (last.offset + last.length == offset) {
      last.length += bytes.size();
      return {};
    }
  }
  return pieces_.push_back(memory_, {offset, begin, bytes.size()});
}

void File::end_at(uint64_t size) { size_ = std::min(size_, size); }

Bytes File::read(Range range) {
  const uint64_t length = std::min(range.length, size_ - std::min(range.offset, size_));
  Bytes found;
  // The latest piece is the likeliest.
  for (size_t index = pieces_.size(); index-- != 0 && found.size() < length;) {
    const Piece& piece = pieces_[index];
    const uint64_t skipped = range.offset - piece.offset;
    if (range.offset < piece.offset || skipped >= piece.length) continue;
    const auto count = static_cast<size_t>(std::min(length, piece.length - skipped));
    if (count > found.size()) found = {store_.data() + piece.begin + skipped, count};
  }
  if (found.size() < length && !is_sealed_ && !wanted_) wanted_ = {range.offset, length};
  if (journal_ != nullptr && !found.empty()) {
    has_lost_notes_ |= !journal_->push_back(memory_, {range.offset, found.size()}).ok();
  }
  return found;
}

bool File::resume() {
  if (const std::optional<Range> wanted = std::exchange(wanted_, std::nullopt)) read(*wanted);
  return !is_waiting();
}

}  // namespace stillcodec::tiff
