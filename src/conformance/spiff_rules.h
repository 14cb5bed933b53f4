// The rules of SPIFF: header, directory, image data, indirect data and profiles (T.84 Annex F).
#pragma once

#include "conformance/reference/coded_frame.h"
#include "conformance/report.h"

namespace stillcodec::conformance {

// `file` has the signature of SPIFF.
void check_spiff(Report& report, Bytes file, FrameObserver* observer);

}  // namespace stillcodec::conformance
