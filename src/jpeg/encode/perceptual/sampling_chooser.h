// Holds a picture until its last row, to choose its chroma sampling by what it shows.
#pragma once

#include <memory>

#include "base/byte_writer.h"
#include "base/format_encoder.h"
#include "jpeg/encode/plan/plan.h"

namespace stillcodec::jpeg::encode {

// Whether the sampling is open, and the frame would wait for its last row in any case.
bool suits_sampling_chooser(const Plan& plan);

Status create_sampling_chooser(const Plan& plan, MemoryBudget& memory, ByteWriter& out,
                               std::unique_ptr<FormatEncoder>& encoder);

}  // namespace stillcodec::jpeg::encode
