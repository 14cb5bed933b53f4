#include "base/metadata.h"

namespace stillcodec {

Status Metadata::check_room(uint64_t length) const {
  // Each item becomes an object for the caller, so an empty one is not free.
  constexpr uint64_t kItemCost = 64;
  const uint64_t used = bytes_.size() + (uint64_t{entries_.size()} + 1) * kItemCost;
  if (used <= limit_ && length <= limit_ - used) return {};
  return over_limit("the file has more than {} bytes of metadata (limits.maxMetadata)", limit_);
}

Status Metadata::add(MetadataKind kind, Bytes bytes, uint32_t tag) {
  STILLCODEC_TRY(check_room(bytes.size()));
  const Entry entry{kind, tag, bytes_.size(), bytes.size()};
  STILLCODEC_TRY(bytes_.append(memory_, bytes));
  return entries_.push_back(memory_, entry);
}

Metadata::Item Metadata::operator[](size_t index) const {
  const Entry& entry = entries_[index];
  return {entry.kind, entry.tag, bytes_.span().subspan(entry.begin, entry.length)};
}

Bytes Metadata::find(MetadataKind kind) const {
  for (size_t index = 0; index < size(); ++index) {
    if (entries_[index].kind == kind) return (*this)[index].bytes;
  }
  return {};
}

}  // namespace stillcodec
