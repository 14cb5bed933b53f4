// How the scans of a frame share out its components, bands, bits and regions (T.81 G.1.1.1,
// T.84 B.4.3).
#pragma once

#include <cstdint>

#include "conformance/report.h"
#include "jpeg/syntax/scan_header.h"

namespace stillcodec::conformance {

struct ScanRegion {
  Rect rect;
  uint64_t offset;  // Of SRS.
};

// The part of `frame` that a region covers, which is empty if it cannot be used.
Rect check_region(Report& report, const ScanRegion& region, const jpeg::FrameHeader& frame,
                  bool may_be_off_grid);

class ProgressionRules {
 public:
  explicit ProgressionRules(Report& report) : report_(report) {}

  // Returns whether the scan follows on from the earlier ones.
  bool add_scan(const jpeg::ScanHeader& scan, const jpeg::FrameHeader& frame, const Rect& area,
                uint64_t offset);
  // Whether `area` is all that the frame has of the scan's components: the mark of component
  // refinement, as against progressive refinement.
  [[nodiscard]] bool introduces(const jpeg::ScanHeader& scan, const Rect& area) const;

 private:
  // One component of one scan. A sequential or lossless scan counts as a band of index 0 alone.
  struct Pass {
    Rect area;
    uint8_t component;
    uint8_t first;
    uint8_t last;
    uint8_t high_bit;
    uint8_t low_bit;
  };

  bool check(const Pass& pass, uint8_t id, uint64_t offset);

  Report& report_;
  Buffer<Pass> passes_;
};

}  // namespace stillcodec::conformance
