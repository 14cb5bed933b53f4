#include "base/memory.h"

#include <algorithm>
#include <cstdlib>

namespace stillcodec {

Status MemoryBudget::check(uint64_t bytes) const {
  if (whole_ != nullptr) STILLCODEC_TRY(whole_->check(bytes));
  if (bytes <= limit_ - used_) return {};
  return over_limit("the image needs more than {} bytes of working memory{}",
                    std::min<uint64_t>(limit_, INT64_MAX),
                    whole_ == nullptr
                        ? " (limits.maxMemory)"
                        : ", too much for the pixels that it may have (limits.maxPixels)");
}

Status MemoryBudget::take(uint64_t bytes) {
  STILLCODEC_TRY(check(bytes));
  used_ += bytes;
  peak_ = std::max(peak_, used_);
  return whole_ != nullptr ? whole_->take(bytes) : Status();
}

void MemoryBudget::give_back(uint64_t bytes) {
  used_ -= bytes;
  if (whole_ != nullptr) whole_->give_back(bytes);
}

uint64_t MemoryBudget::left() const {
  return std::min(limit_ - used_, whole_ != nullptr ? whole_->left() : UINT64_MAX);
}

Allocation::~Allocation() {
  if (budget_ != nullptr) budget_->give_back(capacity_);
  std::free(data_);
}

Status Allocation::reserve(MemoryBudget& budget, uint64_t count, size_t item_size) {
  uint64_t bytes = count > UINT64_MAX / item_size ? UINT64_MAX : count * item_size;
  if (bytes <= capacity_) return {};
  if (budget_ == nullptr) budget_ = &budget;

  // Near the limit the steps halve what is left, so that there are still few of them.
  bytes = std::max(bytes, capacity_ + std::min<uint64_t>(capacity_, budget_->left()) / 2);
  const uint64_t growth = bytes - capacity_;
  STILLCODEC_TRY(budget_->take(growth));

  void* grown = bytes <= PTRDIFF_MAX ? std::realloc(data_, static_cast<size_t>(bytes)) : nullptr;
  if (grown == nullptr) {
    budget_->give_back(growth);
    return out_of_memory();
  }
  data_ = grown;
  capacity_ = static_cast<size_t>(bytes);
  return {};
}

}  // namespace stillcodec
