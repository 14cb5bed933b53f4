// Pages are encoded one by one, before it is known whether another will follow.
#include "tiff/encode/encoder.h"

namespace stillcodec::tiff {

Status link_pages(std::span<uint8_t> bytes, std::span<const uint32_t> offsets,
                  MemoryBudget& memory) {
  File file(memory);
  STILLCODEC_TRY(file.add(0, bytes));
  file.end_at(bytes.size());
  STILLCODEC_ASSIGN(const Header header, Header::read(file));
  const auto patch = [&](uint64_t at, uint64_t value, uint32_t size) {
    for (; size != 0 && at < bytes.size(); --size, value >>= 8)
      bytes[static_cast<size_t>(at++)] = static_cast<uint8_t>(value);
  };
  for (size_t page = 0; page < offsets.size(); ++page) {
    Range last;
    for (uint64_t offset = page == 0 ? header.first_directory : offsets[page];
         offset > last.offset;) {
      STILLCODEC_ASSIGN(const Directory directory, Directory::read(file, header, offset));
      if (const Field numbers = directory.find(kPageNumber); !numbers.empty())
        patch(numbers.offset + 2, offsets.size(), 2);
      last = directory.range();
      offset = directory.next();
    }
    const uint32_t size = header.offset_size();
    if (page + 1 < offsets.size()) patch(last.offset + last.length - size, offsets[page + 1], size);
  }
  return {};
}

}  // namespace stillcodec::tiff
