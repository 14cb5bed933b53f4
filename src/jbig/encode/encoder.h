// The JBIG encoder. One layer of one plane is written as its rows come; others wait for finish().
#pragma once

#include <memory>

#include "base/byte_writer.h"
#include "base/format_encoder.h"
#include "base/memory.h"
#include "base/pixel_sink.h"
#include "jbig/encode/options.h"

namespace stillcodec::jbig {

// Writes the header at once.
// finish() may come before the layout's last row. With an announced height the picture then ends
// there. Without one, a stream that is written as its rows come ends in ABORT.
Status create_encoder(const PixelLayout& layout, const EncodeOptions& options, MemoryBudget& memory,
                      ByteWriter& out, std::unique_ptr<FormatEncoder>& encoder);

}  // namespace stillcodec::jbig
