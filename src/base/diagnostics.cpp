#include "base/diagnostics.h"

namespace stillcodec {

Status Diagnostics::warn(Status fault, bool harmless) {
  if (fault.ok()) return fault;
  Problem warning = fault.problem();
  warning.harmless |= harmless;
  if (strict_) return Status::error(warning);
  // The last place is kept for a loss, which no number of harmless faults may hide.
  if (warnings_.size() >= kMaxWarnings - (harmless && first_loss() == nullptr ? 1 : 0)) return {};
  return warnings_.push_back(memory_, warning);
}

const Problem* Diagnostics::first_loss() const {
  for (const Problem& warning : warnings_) {
    if (!warning.harmless) return &warning;
  }
  return nullptr;
}

}  // namespace stillcodec
