// The parts of a SPIFF file that is all in memory.
#pragma once

#include <span>

#include "spiff/directory.h"

namespace stillcodec::spiff {

// Lists the entries, EOD among them, and returns the offset of the image data. After a fault,
// `entries` has those that came before it.
Result<size_t> read_directory(MemoryBudget& memory, Bytes file, Buffer<Entry>& entries);

// Where the data that starts at `begin` must end: at the next indirect item, or with the file.
size_t item_end(std::span<const Entry> entries, size_t begin, size_t file_size);

}  // namespace stillcodec::spiff
