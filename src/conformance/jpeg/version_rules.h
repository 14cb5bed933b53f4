// VER, and its capability bytes against what the stream uses (T.84 B.3).
#pragma once

#include <cstdint>
#include <optional>

#include "conformance/report.h"
#include "jpeg/syntax/extensions.h"

namespace stillcodec::conformance {

class VersionRules {
 public:
  explicit VersionRules(Report& report) : report_(report) {}

  // `leads` says that only APPn and COM have come since SOI. Returns false for a later version,
  // whose rules are unknown.
  bool declare(const jpeg::Segment& segment, bool leads);

  // Bits of CAP1 that the segment at `offset` needs, and others that it would justify.
  void use(uint8_t extensions, uint64_t offset, uint8_t optional = 0);
  // CAP0 of the frame at `offset`.
  void use_process(uint8_t capability, uint64_t offset);
  // Ends what the first VER describes: the stream, or the first tile of a composite.
  void close_first(uint8_t capability);

  [[nodiscard]] bool declared() const { return first_.has_value(); }

 private:
  Report& report_;
  std::optional<jpeg::Version> first_;
  std::optional<jpeg::Version> current_;
  uint64_t first_offset_ = 0;
  bool first_closed_ = false;
  bool first_in_force_ = true;
  uint8_t justified_ = 0;
  uint8_t reported_ = 0;
};

}  // namespace stillcodec::conformance
