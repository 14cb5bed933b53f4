// Reads the directories of a file that is fetched by ranges, and says where its chunks are. Whoever
// fetches those can then make excerpts.
#pragma once

#include "base/byte_writer.h"
#include "base/image_info.h"
#include "base/metadata.h"
#include "tiff/decode/chunk_source.h"
#include "tiff/syntax/page_finder.h"

namespace stillcodec::tiff {

// Each call that can leave file() waiting is made again when the wanted bytes have been added.
class Survey {
 public:
  Survey(const Limits& limits, uint32_t page)
      : limits_(limits),
        memory_(limits.max_memory),
        file_(memory_),
        finder_(memory_, limits, page),
        metadata_(memory_, limits.max_metadata) {}

  [[nodiscard]] File& file() { return file_; }
  [[nodiscard]] MemoryBudget& memory() { return memory_; }
  // How many bytes are worth fetching where one is wanted.
  [[nodiscard]] uint32_t read_ahead() const;

  // The accessors below need it to have succeeded.
  Status open();

  [[nodiscard]] const ImageInfo& info() const { return info_; }
  [[nodiscard]] const Metadata& metadata() const { return metadata_; }
  // Why there may be more pages than were counted.
  Status take_fault() { return finder_.take_fault(); }
  // The page, and those of its copies that can be decoded.
  [[nodiscard]] std::span<const Layout> levels() const { return {levels_.begin(), level_count_}; }
  // Of any page, without its copies and metadata. It can leave file() waiting.
  Status describe_page(uint32_t page, ImageInfo& info);
  Status write_head(size_t level, ByteWriter& out);

 private:
  Status read_level(uint64_t offset, Layout& layout);

  Limits limits_;
  MemoryBudget memory_;
  File file_;
  PageFinder finder_;
  ImageInfo info_;
  Metadata metadata_;
  ObjectArray<Layout> levels_;
  size_t level_count_ = 0;
};

}  // namespace stillcodec::tiff
