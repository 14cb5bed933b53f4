// Without exceptions, libc++ builds its nothrow `new` on the one that aborts. These return null.
#include <cstdlib>
#include <new>

// NOLINTBEGIN(misc-new-delete-overloads): libc++'s `delete` already calls free().
void* operator new(std::size_t size, const std::nothrow_t& /*unused*/) noexcept {
  return std::malloc(size);
}

void* operator new[](std::size_t size, const std::nothrow_t& /*unused*/) noexcept {
  return std::malloc(size);
}

// malloc aligns to 8 bytes, so an object that holds a vector comes here.
void* operator new(std::size_t size, std::align_val_t alignment,
                   const std::nothrow_t& /*unused*/) noexcept {
  void* block = nullptr;
  return posix_memalign(&block, static_cast<std::size_t>(alignment), size) == 0 ? block : nullptr;
}

void* operator new[](std::size_t size, std::align_val_t alignment,
                     const std::nothrow_t& tag) noexcept {
  return operator new(size, alignment, tag);
}
// NOLINTEND(misc-new-delete-overloads)
