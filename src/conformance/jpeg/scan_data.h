// The entropy-coded segments of a scan, and the restart markers between them (T.81 B.2.1).
#pragma once

#include <cstdint>

#include "conformance/reference/scan_reader.h"
#include "conformance/report.h"

namespace stillcodec::conformance {

class ScanData {
 public:
  // Finds the segments that start at `begin` in `file`.
  ScanData(Report& report, Bytes file, size_t begin);

  // Where the last segment ends: at the next marker or its fill bytes, or at the end of the file.
  [[nodiscard]] size_t end() const { return end_; }
  // NL of a DNL segment that follows, or 0.
  [[nodiscard]] uint32_t line_count() const;

  // Returns whether all of the scan could be read.
  bool check(ScanReader& reader, uint32_t restart_interval);

 private:
  struct Piece {
    size_t begin;
    size_t end;
    size_t marker;  // The offset of the RST before it.
    bool spoilt;    // By a marker that has no place there.
  };

  [[nodiscard]] size_t skip_fill(size_t position) const;

  Report& report_;
  Bytes file_;
  size_t end_ = 0;
  Buffer<Piece> pieces_;
};

}  // namespace stillcodec::conformance
