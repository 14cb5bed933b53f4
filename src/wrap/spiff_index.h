// The contents of a SPIFF file's tile and scan indexes (T.84 F.2.3.2.14, F.2.3.2.15).
#pragma once

#include <cstdint>

#include "base/memory.h"

namespace stillcodec {

// Offsets count from the stream's SOI.
struct JpegIndex {
  struct Scan {
    uint64_t start;
    uint64_t end;
    size_t first_restart;  // In `restarts`.
    uint32_t restart_count;
  };

  Buffer<uint64_t> tiles;
  Buffer<Scan> scans;
  Buffer<uint64_t> restarts;
};

Status index_jpeg(MemoryBudget& memory, Bytes stream, JpegIndex& index);

}  // namespace stillcodec
