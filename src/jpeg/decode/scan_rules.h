// Checks a scan header against the frame's process.
#pragma once

#include "base/decode_context.h"
#include "jpeg/decode/scan/scan_setup.h"

namespace stillcodec::jpeg {

// Fails for parameters that cannot be decoded by. Those with no meaning in the process are put
// right, with a warning.
Status settle_parameters(DecodeContext& context, ScanSetup& scan);

// Checks the region of an SRS segment (T.84 B.4.3). With `in_blocks`, it must start on an MCU.
Status check_region(const Rect& region, const FrameHeader& frame, bool in_blocks, uint64_t offset);

bool starts_on_mcu(const Rect& region, const FrameHeader& frame);

}  // namespace stillcodec::jpeg
