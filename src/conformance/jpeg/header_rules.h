// The ranges of the parameters of frame and scan headers (T.81 Tables B.2 and B.3).
#pragma once

#include "conformance/report.h"
#include "jpeg/syntax/scan_header.h"

namespace stillcodec::conformance {

// Each reads the header, and returns whether it is sound enough to go on with.

// SOFn or DHP.
bool check_frame_header(Report& report, const jpeg::Segment& segment, jpeg::FrameHeader& frame);
// Parameters that the process does not use are set to what they should have been.
bool check_scan_header(Report& report, const jpeg::Segment& segment, const jpeg::FrameHeader& frame,
                       jpeg::ScanHeader& scan);

}  // namespace stillcodec::conformance
