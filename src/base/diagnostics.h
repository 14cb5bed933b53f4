// The warnings of one decode: faults in the input that still leave a picture.
#pragma once

#include <span>

#include "base/memory.h"
#include "base/status.h"

namespace stillcodec {

class Diagnostics {
 public:
  // A file with endless faults must not cost endless memory.
  static constexpr size_t kMaxWarnings = 100;

  Diagnostics(MemoryBudget& memory, bool strict) : memory_(memory), strict_(strict) {}

  // Records `fault`, if it is one, and succeeds. In strict mode it returns the fault instead.
  Status warn(Status fault, bool harmless = false);
  Status warn_harmless(Status fault) { return warn(std::move(fault), true); }

  [[nodiscard]] std::span<const Problem> warnings() const { return warnings_.span(); }
  // The first warning that is not harmless, or null.
  [[nodiscard]] const Problem* first_loss() const;

 private:
  MemoryBudget& memory_;
  bool strict_;
  Buffer<Problem> warnings_;
};

}  // namespace stillcodec
