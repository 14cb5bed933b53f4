// The rule that every marker segment has: its length is that of its parameters (T.81 B.1.1.4).
#pragma once

#include "conformance/report.h"
#include "jpeg/syntax/segment.h"

namespace stillcodec::conformance {

// Checks that a segment has `size` bytes of parameters. Returns whether it has at least as many.
bool check_length(Report& report, const char* clause, const jpeg::Segment& segment, size_t size);

}  // namespace stillcodec::conformance
