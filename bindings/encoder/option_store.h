// Owns the arrays that the options read from JavaScript point to.
#pragma once

#include <cstdint>
#include <new>
#include <span>
#include <type_traits>

#include "base/byte_writer.h"
#include "bindings/common/values.h"

namespace stillcodec::bindings {

// After a failed allocation it gives empty spans, so a reader checks status() once, at its end.
class OptionStore {
 public:
  OptionStore() = default;
  OptionStore(const OptionStore&) = delete;
  OptionStore& operator=(const OptionStore&) = delete;
  ~OptionStore();

  // Of a Uint8Array, which may be undefined.
  Bytes bytes(const val& array);

  Bytes copy(const ByteWriter& written);

  // Of an array, which may be undefined, with each item put through `read`.
  template <typename Read, typename T = std::invoke_result_t<Read, val>>
  std::span<const T> list(const val& array, Read read) {
    static_assert(std::is_trivially_destructible_v<T>);
    const size_t count = length_of(array);
    T* items = static_cast<T*>(allocate(uint64_t{count} * sizeof(T)));
    if (items == nullptr) return {};
    for (size_t i = 0; i < count; ++i) new (&items[i]) T(read(array[i]));
    return {items, count};
  }

  Status status() const { return failed_ ? out_of_memory() : Status(); }

 private:
  static size_t length_of(const val& array);
  void* allocate(uint64_t size);

  MemoryBudget memory_;
  Buffer<void*> allocations_;
  bool failed_ = false;
};

}  // namespace stillcodec::bindings
