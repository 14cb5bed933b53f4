#include "tiff/syntax/page_finder.h"

#include <algorithm>
#include <array>

#include "base/byte_reader.h"

namespace stillcodec::tiff {
namespace {

// Enough to halve any picture down to a pixel.
constexpr uint32_t kMostLevels = 33;

Subfile summarize(const Directory& directory) {
  constexpr std::string_view kSlideMaker = "Aperio";
  constexpr uint32_t kOldReducedCopy = 2;
  Subfile subfile{directory.range().offset,
                  {directory.integer(kImageWidth, 0), directory.integer(kImageLength, 0)},
                  directory.integer(kNewSubfileType, 0),
                  directory.has(kTileWidth)};
  if (directory.integer(kSubfileType, 0) == kOldReducedCopy) subfile.flags |= kReducedCopy;
  if (directory.integer(kPhotometric, 0) == static_cast<uint32_t>(Photometric::mask)) {
    subfile.flags |= kTransparencyMask;
  }
  const Field text = directory.find(kImageDescription);
  subfile.is_slide =
      subfile.is_tiled && text.count > kSlideMaker.size() &&
      text_of(directory.file().read({text.offset, kSlideMaker.size()})) == kSlideMaker;
  return subfile;
}

// Whether one factor gives both sides, to within the rounding of repeated halving.
bool is_reduction(Size copy, Size full) {
  if (copy.area() == 0 || copy == full || copy.width > full.width || copy.height > full.height) {
    return false;
  }
  const uint64_t a = uint64_t{copy.width} * full.height;
  const uint64_t b = uint64_t{copy.height} * full.width;
  return std::max(a, b) - std::min(a, b) < uint64_t{full.width} + full.height;
}

}  // namespace

bool PageFinder::has_reached(Goal goal) const {
  if (has_ended_ || goal == Goal::end) return has_ended_;
  return pages_ > uint64_t{wanted_} + (goal == Goal::copies ? 1 : 0);
}

Status PageFinder::walk(File& file, Goal goal) {
  if (!has_header_) {
    STILLCODEC_ASSIGN(header_, Header::read(file));
    has_header_ = true;
    next_ = header_.first_directory;
  }
  while (!has_reached(goal)) {
    has_ended_ = next_ == 0 && branches_.empty();
    if (!has_ended_) STILLCODEC_TRY(visit(file));
    if (file.is_waiting()) return {};
  }
  // A picture that calls itself a copy or a mask is still the page of a file with no other.
  if (pages_ == 0 && first_.offset != 0) STILLCODEC_TRY(add_page(first_));
  if (!levels_.empty()) return {};
  if (!fault_.ok()) return take_fault();
  if (pages_ == 0) return malformed(header_.first_directory, "the TIFF file has no picture");
  return bad_argument("page is {}, but the pages of the file are 0 to {}", wanted_, pages_ - 1);
}

Status PageFinder::visit(File& file) {
  const bool is_branch = !branches_.empty();
  const uint64_t offset = is_branch ? branches_[branches_.size() - 1] : next_;
  Result<Directory> read = Directory::read(file, header_, offset);
  const Directory& directory = read.value();
  Subfile subfile;
  std::array<uint64_t, kMostLevels> branches{};
  size_t branch_count = 0;
  if (read.ok()) {
    subfile = summarize(directory);
    // Only those of the wanted page matter, and those of a thumbnail that comes before any page.
    const bool may_branch = !is_branch && (pages_ == wanted_ || pages_ == 0);
    branch_count = may_branch ? std::min(directory.find(kSubIfds).count, kMostLevels) : 0;
    for (uint32_t i = 0; i < branch_count; ++i) {
      branches[branch_count - 1 - i] = directory.pointer(kSubIfds, i);
    }
  }
  if (file.is_waiting()) return {};

  if (is_branch) {
    branches_.truncate(branches_.size() - 1);
  } else {
    next_ = 0;
  }
  if (!read.ok()) {
    if (!is_branch) fault_ = read.take_status();
    return {};
  }
  STILLCODEC_ASSIGN(const bool is_new, note_visit(directory, is_branch));
  if (!is_new) {
    if (!is_branch) fault_ = malformed(offset, "the chain of TIFF directories runs in a loop");
    return {};
  }
  if (!is_branch) {
    next_ = directory.next();
    return take_from_chain(subfile, std::span(branches).first(branch_count));
  }
  if (directory.next() != 0) STILLCODEC_TRY(branches_.push_back(memory_, directory.next()));
  return take_from_branch(subfile);
}

// A directory may be reached once through the chain and once as a SubIFD.
Result<bool> PageFinder::note_visit(const Directory& directory, bool is_branch) {
  const Range range = directory.range();
  const uint64_t key = 2 * range.offset + (is_branch ? 1 : 0);
  const size_t place = std::lower_bound(visited_.begin(), visited_.end(), key) - visited_.begin();
  if (place < visited_.size() && visited_[place] == key) return false;
  if (visited_.size() >= max_directories_) {
    return over_limit("the file has more than {} directories (limits.maxDirectories)",
                      max_directories_);
  }
  visited_bytes_ += range.length;
  furthest_byte_ = std::max(furthest_byte_, range.offset + range.length);
  if (visited_bytes_ > 2 * furthest_byte_) {
    return malformed(range.offset, "the TIFF directories overlap");
  }
  STILLCODEC_TRY(visited_.push_back(memory_, key));
  std::memmove(&visited_[place] + 1, &visited_[place], (visited_.size() - 1 - place) * sizeof key);
  visited_[place] = key;
  return true;
}

Status PageFinder::take_from_chain(const Subfile& subfile, std::span<const uint64_t> branches) {
  if (subfile.size.width == 0) return {};
  if (first_.offset == 0) first_ = subfile;
  if ((subfile.flags & kTransparencyMask) != 0) return {};
  // Some writers mark every page as a copy. One that is as large as the page before is none.
  const Subfile before = pages_ == 0 ? first_ : page_;
  const bool is_marked = (subfile.flags & kReducedCopy) != 0 &&
                         (subfile.offset == before.offset || subfile.size != before.size);
  if (pages_ == 0 && (subfile.flags & kReducedCopy) != 0 && !is_marked)
    STILLCODEC_TRY(add_page(first_));
  // Cameras put a thumbnail first, and the picture into a SubIFD of it.
  branches_hold_pages_ = is_marked && pages_ == 0;
  if (branches_hold_pages_) return branches_.append(memory_, branches);

  // The writers of slides and of some pyramids do not mark their copies.
  const bool seems_reduced = page_.is_tiled && (subfile.flags & kPageOfMany) == 0 &&
                             is_reduction(subfile.size, page_.size);
  if (is_marked || seems_reduced || page_.is_slide) {
    const bool is_thumbnail = page_.is_tiled && !subfile.is_tiled && !is_marked;
    return is_thumbnail ? Status() : add_copy(subfile);
  }
  STILLCODEC_TRY(add_page(subfile));
  return is_in_wanted_page() ? branches_.append(memory_, branches) : Status();
}

Status PageFinder::take_from_branch(const Subfile& subfile) {
  if (subfile.size.width == 0 || (subfile.flags & kTransparencyMask) != 0) return {};
  const bool is_page = branches_hold_pages_ && (subfile.flags & kReducedCopy) == 0;
  return is_page ? add_page(subfile) : add_copy(subfile);
}

Status PageFinder::add_page(const Subfile& subfile) {
  STILLCODEC_TRY(page_offsets_.push_back(memory_, subfile.offset));
  page_ = subfile;
  return pages_++ == wanted_ ? levels_.push_back(memory_, subfile) : Status();
}

Status PageFinder::add_copy(const Subfile& subfile) {
  if (!is_in_wanted_page() || levels_.size() == kMostLevels ||
      !is_reduction(subfile.size, page_.size)) {
    return {};
  }
  size_t place = levels_.size();
  while (levels_[place - 1].size.area() < subfile.size.area()) --place;
  if (levels_[place - 1].size == subfile.size) return {};
  STILLCODEC_TRY(levels_.push_back(memory_, subfile));
  std::rotate(&levels_[place], levels_.end() - 1, levels_.end());
  return {};
}

}  // namespace stillcodec::tiff
