// What a validation finds: each broken rule, with its place in the file and in its standard.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "base/image_info.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/status.h"

namespace stillcodec::conformance {

struct Finding {
  const char* clause;  // Such as "T.81 B.2.2".
  Problem problem;
  // Ordinary decoders, such as libjpeg, show the whole and right picture in spite of it.
  bool harmless = false;
};

// The three formats of T.81 B.2, B.4 and B.5.
enum class Form : uint8_t { interchange, abbreviated, tables };

class Report {
 public:
  // Checking stops here, as a file with endless faults must not cost endless memory.
  static constexpr size_t kMaxFindings = 1000;

  Report(MemoryBudget& budget, const Limits& chosen) : memory(budget), limits(chosen) {}

  // Each "{}" of the pattern takes the next argument.
  void add(const char* clause, uint64_t offset, const char* pattern, auto... arguments) {
    add(clause, malformed(offset, pattern, arguments...));
  }
  // Adds a finding unless the rule `holds`, which it returns.
  bool expect(bool holds, const char* clause, uint64_t offset, const char* pattern,
              auto... arguments) {
    if (!holds) add(clause, offset, pattern, arguments...);
    return holds;
  }
  // Runs `check`, whose findings are harmless if `harmless` is set, and gives its result.
  auto harmless_if(bool harmless, auto check) {
    const bool before = std::exchange(harmless_, harmless);
    const auto result = check();
    harmless_ = before;
    return result;
  }
  // As expect(), for a rule that ordinary decoders do without.
  bool prefer(bool holds, const char* clause, uint64_t offset, const char* pattern,
              auto... arguments) {
    return harmless_if(true, [&] { return expect(holds, clause, offset, pattern, arguments...); });
  }
  // Adds the problem of `fault`, if it has one. Returns whether it has none.
  bool add(const char* clause, const Status& fault);

  // For work that can meet a limit, which ends the validation. Returns whether it succeeded.
  bool attempt(Status outcome);
  // Whether `total` samples in all are within the limit.
  bool check_samples(uint64_t total);
  bool spend_samples(uint64_t count);
  // See Limits::max_samples_for(). What has been spent on other pictures in the file stays spent.
  void expect_picture(uint64_t pixels, uint32_t components) {
    max_samples_ =
        std::min(limits.max_samples, samples_spent_ + limits.max_samples_for(pixels, components));
  }

  [[nodiscard]] bool stopped() const { return !failure_.ok() || findings_.size() == kMaxFindings; }
  Status status() const { return failure_.clone(); }
  [[nodiscard]] std::span<const Finding> findings() const { return findings_.span(); }

  MemoryBudget& memory;
  const Limits limits;
  std::optional<Format> format;
  bool spiff = false;
  Form form = Form::interchange;  // Of JPEG data.
  uint8_t process = 0;            // T.83 3.1, or 0 without a JPEG frame.

 private:
  Buffer<Finding> findings_;
  Status failure_;
  bool harmless_ = false;
  uint64_t max_samples_ = limits.max_samples;
  uint64_t samples_spent_ = 0;
};

}  // namespace stillcodec::conformance
