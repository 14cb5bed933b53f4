// The parts of a TIFF file that are at hand. Its structure is a web of offsets, so a reader may
// need any part at any time.
//
// A parser reads as if the whole file were there. If is_waiting() is true afterwards, its result,
// even an error, means nothing, and it is run again when wanted() has been added.
#pragma once

#include <cstdint>
#include <optional>

#include "base/memory.h"

namespace stillcodec::tiff {

struct Range {
  uint64_t offset = 0;
  uint64_t length = 0;
};

class File {
 public:
  // This many bytes after any that read() gives may be loaded. They hold anything.
  static constexpr size_t kPadding = 16;

  explicit File(MemoryBudget& memory) : memory_(memory) {}

  // Earlier views die.
  Status add(uint64_t offset, Bytes bytes);
  // The file has no bytes from here on.
  void end_at(uint64_t size);
  // No more will be added, so whatever is missing counts as past the end.
  void seal() { is_sealed_ = true; }

  // Gives fewer bytes where the file ends, or if they have not come.
  Bytes read(Range range);

  [[nodiscard]] bool is_waiting() const { return wanted_.has_value(); }
  // The first read that fell short.
  [[nodiscard]] Range wanted() const { return wanted_.value_or(Range{}); }
  // Gives false if the wanted bytes are still missing, and otherwise stops waiting.
  bool resume();
  void stop_waiting() { wanted_.reset(); }

  // While it is set, each range that is read is noted there.
  void keep_journal(Buffer<Range>* journal) { journal_ = journal; }
  [[nodiscard]] bool has_lost_notes() const { return has_lost_notes_; }

 private:
  struct Piece {
    uint64_t offset;
    size_t begin;  // In the store.
    size_t length;
  };

  MemoryBudget& memory_;
  Buffer<uint8_t> store_;
  size_t stored_ = 0;
  Buffer<Piece> pieces_;
  uint64_t size_ = UINT64_MAX;
  bool is_sealed_ = false;
  std::optional<Range> wanted_;
  Buffer<Range>* journal_ = nullptr;
  bool has_lost_notes_ = false;
};

}  // namespace stillcodec::tiff
