// Coded data that only decoding can check: that of fax and JBIG.
#pragma once

#include "conformance/report.h"
#include "spiff/header.h"

namespace stillcodec::conformance {

// Decodes the data that `header` describes, from `begin` in `file`, and reports each fault that the
// decoder meets under `clause`. Returns the size that it found, if there was no fault.
std::optional<Size> report_decoder_warnings(Report& report, const char* clause,
                                            const spiff::Header& header, Bytes file, size_t begin);

}  // namespace stillcodec::conformance
