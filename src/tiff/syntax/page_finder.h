// Walks the directories of a file, and tells its pages from their reduced copies, masks, thumbnails
// and labels. It stops wherever the file is waiting, and goes on from there.
#pragma once

#include <cstdint>
#include <span>

#include "base/geometry.h"
#include "base/limits.h"
#include "tiff/syntax/directory.h"

namespace stillcodec::tiff {

// A directory that holds a picture.
struct Subfile {
  uint64_t offset = 0;
  Size size;
  uint32_t flags = 0;  // NewSubfileType
  bool is_tiled = false;
  bool is_slide = false;  // Whatever follows it in the file is a part of it.
};

class PageFinder {
 public:
  // How far a walk goes: to the wanted page, past its reduced copies, or to the end.
  enum class Goal : uint8_t { page, copies, end };

  PageFinder(MemoryBudget& memory, const Limits& limits, uint32_t wanted_page)
      : memory_(memory), max_directories_(limits.max_directories), wanted_(wanted_page) {}

  // Fails if the file turns out not to have the wanted page.
  Status walk(File& file, Goal goal);

  [[nodiscard]] const Header& header() const { return header_; }
  // The wanted page, and then its copies from the largest down.
  [[nodiscard]] std::span<const Subfile> levels() const { return levels_.span(); }
  // So far.
  [[nodiscard]] uint32_t pages() const { return pages_; }
  [[nodiscard]] uint64_t offset_of(uint32_t page) const { return page_offsets_[page]; }
  // Why the chain of directories ended early, if it did.
  Status take_fault() { return std::move(fault_); }
  // Whether the last directory was of tiles, whose tables of offsets tend to follow it.
  [[nodiscard]] bool is_among_tiles() const { return page_.is_tiled; }

 private:
  [[nodiscard]] bool has_reached(Goal goal) const;
  Status visit(File& file);
  Result<bool> note_visit(const Directory& directory, bool is_branch);
  Status take_from_chain(const Subfile& subfile, std::span<const uint64_t> branches);
  Status take_from_branch(const Subfile& subfile);
  Status add_page(const Subfile& subfile);
  Status add_copy(const Subfile& subfile);
  [[nodiscard]] bool is_in_wanted_page() const { return pages_ == uint64_t{wanted_} + 1; }

  MemoryBudget& memory_;
  uint64_t max_directories_;
  uint32_t wanted_;

  bool has_header_ = false;
  Header header_;
  uint64_t next_ = 0;          // In the main chain.
  Buffer<uint64_t> branches_;  // SubIFDs that are still to be visited, the next one last.
  bool branches_hold_pages_ = false;
  Buffer<uint64_t> visited_;  // In order.
  uint64_t visited_bytes_ = 0;
  uint64_t furthest_byte_ = 0;
  bool has_ended_ = false;
  Status fault_;

  uint32_t pages_ = 0;
  Buffer<uint64_t> page_offsets_;
  Subfile first_;
  Subfile page_;  // The latest.
  Buffer<Subfile> levels_;
};

}  // namespace stillcodec::tiff
