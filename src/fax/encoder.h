// The encoder of raw T.4 and T.6 streams. It writes each row as it comes.
#pragma once

#include <memory>

#include "base/byte_writer.h"
#include "base/format_encoder.h"
#include "base/memory.h"
#include "base/pixel_sink.h"
#include "fax/options.h"

namespace stillcodec::fax {

// finish() may follow any row.
Status create_encoder(const PixelLayout& layout, const Options& options, MemoryBudget& memory,
                      ByteWriter& out, std::unique_ptr<FormatEncoder>& encoder);

}  // namespace stillcodec::fax
