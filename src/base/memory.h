// Allocation that can fail without aborting and that counts against a limit.
// The standard containers can do neither, so the codec does not use them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <new>
#include <span>
#include <type_traits>
#include <utility>

#include "base/status.h"

namespace stillcodec {

using Bytes = std::span<const uint8_t>;

// The working memory of one decoder or encoder. It outlives the buffers that draw on it.
class MemoryBudget {
 public:
  explicit MemoryBudget(uint64_t limit = UINT64_MAX) : limit_(limit) {}
  // The share of `whole` that Limits::max_pixels allows a picture.
  MemoryBudget(MemoryBudget& whole, uint64_t limit) : whole_(&whole), limit_(limit) {}
  MemoryBudget(const MemoryBudget&) = delete;
  MemoryBudget& operator=(const MemoryBudget&) = delete;

  // Fails if `bytes` more would exceed the limit.
  Status check(uint64_t bytes) const;
  Status take(uint64_t bytes);
  void give_back(uint64_t bytes);
  void raise_limit(uint64_t limit) { limit_ = limit > limit_ ? limit : limit_; }

  [[nodiscard]] uint64_t used() const { return used_; }
  [[nodiscard]] uint64_t left() const;
  [[nodiscard]] uint64_t peak() const { return peak_; }

 private:
  MemoryBudget* whole_ = nullptr;
  uint64_t limit_;
  uint64_t used_ = 0;
  uint64_t peak_ = 0;
};

// The untyped storage of a Buffer, kept apart so that its code exists once.
class Allocation {
 public:
  Allocation() = default;
  Allocation(Allocation&& other) noexcept { swap(other); }
  Allocation& operator=(Allocation&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Allocation();

  // Makes room for `count` items and keeps the contents. Repeated growth is geometric.
  Status reserve(MemoryBudget& budget, uint64_t count, size_t item_size);

  [[nodiscard]] void* data() const { return data_; }
  [[nodiscard]] size_t capacity() const { return capacity_; }

 private:
  void swap(Allocation& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(capacity_, other.capacity_);
    std::swap(budget_, other.budget_);
  }

  void* data_ = nullptr;
  size_t capacity_ = 0;
  MemoryBudget* budget_ = nullptr;
};

// A growable array of plain values. Counts have 64 bits, so that a product of two dimensions
// reaches the limit check intact on a 32-bit target.
template <typename T>
class Buffer {
 public:
  Buffer() = default;
  Buffer(Buffer&& other) noexcept
      : allocation_(std::move(other.allocation_)), size_(std::exchange(other.size_, 0)) {}
  Buffer& operator=(Buffer&& other) noexcept {
    allocation_ = std::move(other.allocation_);
    std::swap(size_, other.size_);
    return *this;
  }

  Status reserve(MemoryBudget& budget, uint64_t count) {
    static_assert(std::is_trivially_copyable_v<T>);
    return allocation_.reserve(budget, count, sizeof(T));
  }

  Status resize_uninitialized(MemoryBudget& budget, uint64_t count) {
    STILLCODEC_TRY(reserve(budget, count));
    size_ = static_cast<size_t>(count);
    return {};
  }

  // New items are all zero bits.
  Status resize(MemoryBudget& budget, uint64_t count) {
    const size_t kept = size_;
    STILLCODEC_TRY(resize_uninitialized(budget, count));
    if (size_ > kept) std::memset(static_cast<void*>(data() + kept), 0, (size_ - kept) * sizeof(T));
    return {};
  }

  Status append(MemoryBudget& budget, std::span<const T> items) {
    if (items.empty()) return {};
    STILLCODEC_TRY(resize_uninitialized(budget, uint64_t{size_} + items.size()));
    std::memcpy(static_cast<void*>(end() - items.size()), items.data(), items.size_bytes());
    return {};
  }

  Status push_back(MemoryBudget& budget, T item) { return append(budget, {&item, 1}); }

  // These two keep the storage.
  void truncate(size_t count) { size_ = count < size_ ? count : size_; }
  void clear() { size_ = 0; }

  [[nodiscard]] size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] T* data() { return static_cast<T*>(allocation_.data()); }
  [[nodiscard]] const T* data() const { return static_cast<const T*>(allocation_.data()); }
  [[nodiscard]] T* begin() { return data(); }
  [[nodiscard]] const T* begin() const { return data(); }
  [[nodiscard]] T* end() { return data() + size_; }
  [[nodiscard]] const T* end() const { return data() + size_; }
  [[nodiscard]] std::span<T> span() { return {data(), size_}; }
  [[nodiscard]] std::span<const T> span() const { return {data(), size_}; }
  T& operator[](size_t index) { return data()[index]; }
  const T& operator[](size_t index) const { return data()[index]; }

 private:
  Allocation allocation_;
  size_t size_ = 0;
};

// A fixed number of objects that own resources, such as the components of a frame. Only what
// they hold counts against a budget, so the format must bound their number.
template <typename T>
class ObjectArray {
 public:
  Status create(size_t count) {
    items_.reset(new (std::nothrow) T[count]());
    size_ = items_ ? count : 0;
    return items_ ? Status() : out_of_memory();
  }

  [[nodiscard]] size_t size() const { return size_; }
  [[nodiscard]] T* begin() const { return items_.get(); }
  [[nodiscard]] T* end() const { return items_.get() + size_; }
  T& operator[](size_t index) const { return items_[index]; }

 private:
  std::unique_ptr<T[]> items_;  // NOLINT(modernize-avoid-c-arrays): the size is not constant.
  size_t size_ = 0;
};

// Sets `owner` to a new T.
template <typename T, typename Base, typename... Arguments>
Status create(std::unique_ptr<Base>& owner, Arguments&&... arguments) {
  owner.reset();
  owner.reset(new (std::nothrow) T(std::forward<Arguments>(arguments)...));
  return owner ? Status() : out_of_memory();
}

}  // namespace stillcodec
