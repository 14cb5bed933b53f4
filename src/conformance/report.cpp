#include "conformance/report.h"

namespace stillcodec::conformance {

bool Report::add(const char* clause, const Status& fault) {
  if (fault.ok()) return true;
  if (fault.problem().code == ErrorCode::limit) return attempt(fault.clone());
  if (!stopped()) attempt(findings_.push_back(memory, {clause, fault.problem(), harmless_}));
  return false;
}

bool Report::attempt(Status outcome) {
  if (outcome.ok()) return true;
  if (failure_.ok()) failure_ = std::move(outcome);
  return false;
}

bool Report::check_samples(uint64_t total) {
  return total <= max_samples_ ||
         attempt(over_limit("the file asks for more than {} samples to be checked "
                            "(limits.maxSamples)",
                            max_samples_));
}

bool Report::spend_samples(uint64_t count) {
  if (!check_samples(saturating_add(samples_spent_, count))) return false;
  samples_spent_ += count;
  return true;
}

}  // namespace stillcodec::conformance
