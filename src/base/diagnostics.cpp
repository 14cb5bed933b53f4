#include "base/diagnostics.h"

namespace stillcodec {

Status Diagnostics::warn(Status fault, bool harmless) {
  if (fault.ok() || strict_) return fault;
  if (warnings_.size() == kMaxWarnings) return {};
  Problem warning = fault.problem();
  warning.harmless = harmless;
  return warnings_.push_back(memory_, warning);
}

}  // namespace stillcodec
