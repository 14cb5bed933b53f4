// Adds to the supplements of an H.263 stream without touching the video.
#pragma once

#include <cstdint>
#include <span>

#include "base/byte_writer.h"
#include "h263/stream.h"

namespace stillcodec::h263 {

struct Insertion {
  uint32_t picture = 0;  // An index of StreamReader::pictures().
  Bytes psupp;           // Whole functions.
};

// Copies the stream that `reader` has read. `insertions` name each picture once, in order.
// If the last message of one does not fit its picture, it goes on in the next ones (W.6.1).
Status insert_psupp(Bytes stream, const StreamReader& reader, std::span<const Insertion> insertions,
                    MemoryBudget& memory, ByteWriter& out);

}  // namespace stillcodec::h263
