// Reads the supplements of an H.263 stream, and adds to them without touching the video.
#pragma once

#include <cstdint>
#include <span>

#include "base/byte_writer.h"
#include "base/diagnostics.h"
#include "h263/picture_header.h"
#include "h263/supplement.h"

namespace stillcodec::h263 {

class StreamReader {
 public:
  StreamReader(MemoryBudget& memory, Diagnostics& diagnostics)
      : memory_(memory), diagnostics_(diagnostics), supplements_(memory, diagnostics) {}

  // A picture whose header cannot be read is left out, with a warning.
  Status read(Bytes stream);

  [[nodiscard]] std::span<const Picture> pictures() const { return pictures_.span(); }
  [[nodiscard]] const SupplementReader& supplements() const { return supplements_; }
  // Whether a message runs on from this picture into the next.
  [[nodiscard]] bool continues_after(size_t picture) const { return continues_[picture] != 0; }

 private:
  Status add(Bytes stream, const Picture& picture);

  MemoryBudget& memory_;
  Diagnostics& diagnostics_;
  SupplementReader supplements_;
  Buffer<Picture> pictures_;
  Buffer<uint8_t> continues_;
  Buffer<uint8_t> psupp_;
};

struct Insertion {
  uint32_t picture = 0;  // An index of StreamReader::pictures().
  Bytes psupp;           // Whole functions.
};

// Copies the stream that `reader` has read. `insertions` name each picture once, in order.
Status insert_psupp(Bytes stream, const StreamReader& reader, std::span<const Insertion> insertions,
                    ByteWriter& out);

}  // namespace stillcodec::h263
