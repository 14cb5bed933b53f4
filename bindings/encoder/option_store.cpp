#include "bindings/encoder/option_store.h"

#include <cstdlib>

namespace stillcodec::bindings {

OptionStore::~OptionStore() {
  for (void* allocation : allocations_) std::free(allocation);
}

Bytes OptionStore::bytes(const val& array) {
  const size_t count = length_of(array);
  const auto* data = static_cast<const uint8_t*>(allocate(count));
  if (data == nullptr) return {};
  view_of({data, count}).call<void>("set", array);
  return {data, count};
}

Bytes OptionStore::copy(const ByteWriter& written) {
  failed_ |= !written.status().ok();
  return bytes(copy_of(written.pending()));
}

size_t OptionStore::length_of(const val& array) {
  return array.isUndefined() ? 0 : integer_at(array, "length");
}

void* OptionStore::allocate(uint64_t size) {
  if (size == 0) return nullptr;
  void* allocation = size <= PTRDIFF_MAX ? std::malloc(static_cast<size_t>(size)) : nullptr;
  if (allocation != nullptr && allocations_.push_back(memory_, allocation).ok()) return allocation;
  std::free(allocation);
  failed_ = true;
  return nullptr;
}

}  // namespace stillcodec::bindings
