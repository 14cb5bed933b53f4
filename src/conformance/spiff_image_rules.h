// The image data of a SPIFF file or thumbnail, against the fields that describe it (T.84 F.2.1).
#pragma once

#include "conformance/reference/coded_frame.h"
#include "conformance/report.h"
#include "spiff/profile.h"

namespace stillcodec::conformance {

struct ImageSummary {
  size_t end = 0;
  spiff::Usage usage;
};

// The data starts at `begin`, and ends with `file` at the latest. `described_at` is where to
// report that it differs from `header`.
ImageSummary check_image_data(Report& report, const spiff::Header& header, Bytes file, size_t begin,
                              uint64_t described_at, FrameObserver* observer);

}  // namespace stillcodec::conformance
