// Takes what follows a picture's EOI through an edit. A second picture that the multi-picture index
// lists gets the same edit, if that can be exact. What cannot follow is dropped, with a warning.
#pragma once

#include "base/byte_writer.h"
#include "rewrite/change.h"
#include "rewrite/trailer_outcome.h"

namespace stillcodec {

// Writes the new trailer of `file`, which is not changed.
Status edit_trailer(const EditContext& context, const Change& change, std::span<uint8_t> file,
                    TrailerOutcome& outcome, ByteWriter& out);

// Corrects the index of `stream`, which the new trailer will follow.
void index_trailer(const TrailerOutcome& outcome, std::span<uint8_t> stream);

}  // namespace stillcodec
