// The parts of a file in order, for a person to read: markers, entries and stripes.
#pragma once

#include <cstdint>

#include "base/memory.h"

namespace stillcodec::conformance {

struct ListedSegment {
  const char* name;
  uint64_t offset;
  uint64_t length;
};

// Lists what it can of a damaged file. A scan's data, restart markers included, is one item.
Status list_segments(MemoryBudget& memory, Bytes file, Buffer<ListedSegment>& list);

}  // namespace stillcodec::conformance
