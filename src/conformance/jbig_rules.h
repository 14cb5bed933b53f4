// The header and marker rules of T.82 6.2. Coded data can only be too long.
#pragma once

#include <optional>

#include "conformance/report.h"
#include "jbig/syntax/header.h"

namespace stillcodec::conformance {

struct JbigSummary {
  std::optional<jbig::Header> header;  // Of the last BIE, with its final height.
  size_t end = 0;
};

// Checks the BIE at `begin` in `file`, and those after it that add layers.
JbigSummary check_jbig(Report& report, Bytes file, size_t begin);

// JBIG has no signature. Whether a header that breaks a rule is still best read as one.
bool resembles_jbig(Bytes file);

}  // namespace stillcodec::conformance
