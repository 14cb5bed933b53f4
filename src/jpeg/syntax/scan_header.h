// The scan header (T.81 B.2.3), and the MCUs that it implies (A.2).
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "base/geometry.h"
#include "jpeg/syntax/frame_header.h"
#include "jpeg/syntax/segment.h"

namespace stillcodec::jpeg {

inline constexpr uint32_t kMaxScanComponents = 4;

struct ScanComponent {
  uint8_t id = 0;        // Csj
  uint8_t dc_table = 0;  // Tdj, also the table of a lossless scan.
  uint8_t ac_table = 0;  // Taj
  uint8_t index = 0;     // Its place in the frame. See match_components().
};

struct ScanHeader {
  uint8_t component_count = 0;  // Ns
  std::array<ScanComponent, kMaxScanComponents> component{};
  uint8_t spectral_start = 0;  // Ss, or the predictor of a lossless scan.
  uint8_t spectral_end = 63;   // Se
  uint8_t high_bit = 0;        // Ah
  uint8_t low_bit = 0;         // Al, or the point transform Pt of a lossless scan.

  [[nodiscard]] std::span<const ScanComponent> components() const {
    return {component.data(), component_count};
  }
};

// Keeps the values as they are, but fails unless Ns is 1 to 4.
Status read_scan_header(const Segment& segment, ScanHeader& scan);

// Sets each component's index. Components of the frame that share an id are taken in turn,
// starting from `first_choice`.
Status match_components(ScanHeader& scan, const FrameHeader& frame, uint64_t offset,
                        uint32_t first_choice = 0);

// How a scan's data units are ordered.
struct ScanLayout {
  struct Component {
    Sampling units_per_mcu;     // 1 x 1 unless the scan is interleaved.
    uint32_t first_column = 0;  // The data unit at the corner of the scan.
    uint32_t first_row = 0;
  };

  Size mcus;
  std::array<Component, kMaxScanComponents> component{};
  uint32_t units_per_mcu = 0;
};

// For a scan over `area`: the whole frame, or the region of an SRS segment (T.84 D.2.1).
ScanLayout layout_of(const ScanHeader& scan, const FrameHeader& frame, const Rect& area);

}  // namespace stillcodec::jpeg
