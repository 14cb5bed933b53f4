// Brings the application segments and comments of an edited picture into line with it.
#pragma once

#include "base/byte_writer.h"
#include "rewrite/change.h"
#include "rewrite/trailer_outcome.h"

namespace stillcodec {

// Copies `stream` up to its EOI. The offsets in a multi-picture index are left to the caller.
Status edit_metadata(const EditContext& context, const Change& change,
                     const TrailerOutcome& trailer, Bytes stream, ByteWriter& out);

}  // namespace stillcodec
