// Puts an ICC profile together from the APP2 segments that hold it (ICC.1 B.4).
#pragma once

#include <cstdint>

#include "base/byte_reader.h"
#include "base/metadata.h"

namespace stillcodec::jpeg {

class ProfileChunks {
 public:
  ProfileChunks(MemoryBudget& memory, Metadata& metadata) : memory_(memory), metadata_(metadata) {}

  // `reader` is past the segment's signature.
  Status add(ByteReader reader);
  // Gives the metadata the profile, once the chunks add up to one.
  Status complete();

 private:
  struct Chunk {
    uint8_t number;
    uint8_t count;
    size_t begin;
    size_t length;
  };
  enum class Repeats : bool { joined, dropped };

  Result<bool> join(Repeats repeats, Buffer<uint8_t>& profile) const;

  MemoryBudget& memory_;
  Metadata& metadata_;
  Buffer<uint8_t> bytes_;
  Buffer<Chunk> chunks_;
  bool has_profile_ = false;
};

}  // namespace stillcodec::jpeg
