// The index of the Multi-Picture Format (CIPA DC-007), which points at the pictures after EOI:
// previews, depth maps and HDR gain maps.
#pragma once

#include "base/memory.h"

namespace stillcodec {

// Reads and changes the index of a stream in place. Entry 0 is the stream's own picture.
class MultiPictureIndex {
 public:
  struct Entry {
    uint64_t offset = 0;  // From the start of the stream.
    uint32_t size = 0;
    bool is_preview = false;
  };

  // It has no entries if the stream has no index that can be read.
  explicit MultiPictureIndex(std::span<uint8_t> stream);

  [[nodiscard]] size_t size() const { return count_; }
  [[nodiscard]] Entry operator[](size_t index) const;
  void place(size_t index, uint64_t offset, uint64_t size);
  void remove(size_t index);

 private:
  [[nodiscard]] uint64_t start_of(size_t index) const;

  std::span<uint8_t> tiff_;
  uint64_t origin_ = 0;  // Of `tiff_` in the stream. The file's offsets count from there.
  uint64_t count_field_ = 0;
  uint64_t entries_field_ = 0;
  size_t count_ = 0;
};

// `stream` is a new coding of `before`, each up to its EOI, and the same bytes will follow it.
// Corrects its index.
void move_multi_picture_index(Bytes before, std::span<uint8_t> stream);

}  // namespace stillcodec
