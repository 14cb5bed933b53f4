// Reads the supplements of an H.263 stream.
#pragma once

#include <cstdint>
#include <span>

#include "base/diagnostics.h"
#include "h263/picture_header.h"
#include "h263/supplement.h"

namespace stillcodec::h263 {

class StreamReader {
 public:
  StreamReader(MemoryBudget& memory, Diagnostics& diagnostics)
      : memory_(memory), diagnostics_(diagnostics), supplements_(memory, diagnostics) {}

  // A picture whose header cannot be read is left out, with a warning, and counted.
  Status read(Bytes stream);

  [[nodiscard]] std::span<const Picture> pictures() const { return pictures_.span(); }
  [[nodiscard]] const SupplementReader& supplements() const { return supplements_; }

  struct Surroundings {
    uint32_t unread_before = 0;  // Pictures that were left out since the last of pictures().
    bool has_messages = false;   // Or parts of one.
    bool continues = false;      // A message runs on into the next picture.
  };
  [[nodiscard]] const Surroundings& around(size_t picture) const { return around_[picture]; }

 private:
  Status add(Bytes stream, const Picture& picture);

  MemoryBudget& memory_;
  Diagnostics& diagnostics_;
  SupplementReader supplements_;
  Buffer<Picture> pictures_;
  Buffer<Surroundings> around_;
  uint32_t unread_ = 0;
  Buffer<uint8_t> psupp_;
};

}  // namespace stillcodec::h263
