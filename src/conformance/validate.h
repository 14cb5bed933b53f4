// The compressed-format tests: whether a JPEG, SPIFF or JBIG file conforms, and if not, why.
#pragma once

#include <optional>

#include "conformance/reference/coded_frame.h"
#include "conformance/report.h"

namespace stillcodec::conformance {

struct ValidateOptions {
  // JPEG data may leave out tables (T.81 B.4). A scan whose tables are unknown is not read.
  bool abbreviated = false;
  // A stream of tables to read first (T.81 B.5), which implies that the data may leave them out.
  std::optional<Bytes> tables;
  // Is shown the coefficients or samples of each JPEG frame.
  FrameObserver* observer = nullptr;
};

// Fails only for a limit, or for `tables` that are not valid.
Status validate(Bytes file, const ValidateOptions& options, Report& report);

}  // namespace stillcodec::conformance
