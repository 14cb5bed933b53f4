#include "spiff/whole_file.h"

#include <algorithm>

namespace stillcodec::spiff {

Result<size_t> read_directory(MemoryBudget& memory, Bytes file, Buffer<Entry>& entries) {
  size_t offset = file.size() < kHeaderSize ? kHeaderSize : read_header(file).file_bytes();
  while (offset < file.size()) {
    STILLCODEC_ASSIGN(const std::optional<Entry> entry, read_entry(file.subspan(offset), offset));
    if (!entry) break;
    STILLCODEC_TRY(entries.push_back(memory, *entry));
    offset += entry->size();
    if (entry->tag == kEndOfDirectory) return offset;
  }
  return truncated(file.size(), "the SPIFF file ends before its image data");
}

size_t item_end(std::span<const Entry> entries, size_t begin, size_t file_size) {
  size_t end = file_size;
  for (const Entry& entry : entries) {
    const uint32_t location = location_of(entry);
    if (location > begin) end = std::min<size_t>(end, location);
  }
  return end;
}

}  // namespace stillcodec::spiff
