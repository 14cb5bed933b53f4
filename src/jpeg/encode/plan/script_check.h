// The rules that a scan script must keep (T.81 B.2.3, G.1.1.1; T.84 B.4.3).
#pragma once

#include <cstddef>
#include <span>

#include "jpeg/encode/options.h"

namespace stillcodec::jpeg::encode {

// For the scan at `number` in its script, before its region is aligned.
Status check_scan(const Scan& scan, size_t number, const FrameHeader& frame,
                  uint32_t max_units_per_mcu);

// Gives whether the scans send every bit of every data unit.
Result<bool> check_scan_order(std::span<const Scan> scans, const FrameHeader& frame);

}  // namespace stillcodec::jpeg::encode
