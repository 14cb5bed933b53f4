#include "tiff/decode/survey.h"

#include <algorithm>

#include "tiff/decode/decoder.h"
#include "tiff/decode/excerpt.h"
#include "tiff/syntax/description.h"

namespace stillcodec::tiff {

// The directory of a fax page takes some 300 bytes. Those of a pyramid are few, and have their
// tables close by.
uint32_t Survey::read_ahead() const {
  return finder_.is_among_tiles() || finder_.pages() == 0 ? 1 << 14 : 1 << 9;
}

Status Survey::read_level(uint64_t offset, Layout& layout) {
  STILLCODEC_ASSIGN(const Header header, Header::read(file_));
  STILLCODEC_ASSIGN(const Directory directory, Directory::read(file_, header, offset));
  return layout.read(directory, memory_, limits_.max_metadata);
}

Status Survey::open() {
  STILLCODEC_TRY(finder_.walk(file_, PageFinder::Goal::end));
  if (file_.is_waiting()) return {};
  const std::span<const Subfile> subfiles = finder_.levels();
  STILLCODEC_TRY(levels_.create(subfiles.size()));
  STILLCODEC_TRY(read_level(subfiles[0].offset, levels_[0]));
  level_count_ = 1;
  for (const Subfile& copy : subfiles.subspan(1)) {
    Layout& layout = levels_[level_count_];
    if (read_level(copy.offset, layout).ok() && layout.resembles(levels_[0])) ++level_count_;
  }
  STILLCODEC_ASSIGN(const Directory directory,
                    Directory::read(file_, finder_.header(), subfiles[0].offset));
  describe(directory, levels_[0], info_);
  describe_structure(finder_, level_count_, info_);
  return file_.is_waiting() ? Status() : read_metadata(directory, metadata_);
}

Status Survey::describe_page(uint32_t page, ImageInfo& info) {
  if (page >= finder_.pages()) return bad_argument("the file has no page {}", page);
  STILLCODEC_ASSIGN(const Directory directory,
                    Directory::read(file_, finder_.header(), finder_.offset_of(page)));
  Layout layout;
  STILLCODEC_TRY(layout.read(directory, memory_, limits_.max_metadata));
  describe(directory, layout, info);
  info.pages = finder_.pages();
  return {};
}

Status Survey::write_head(size_t level, ByteWriter& out) {
  Buffer<Range> journal;
  Layout layout;
  file_.keep_journal(&journal);
  const Status status = read_level(levels_[level].offset, layout);
  file_.keep_journal(nullptr);
  STILLCODEC_TRY(file_.has_lost_notes() ? out_of_memory() : status.clone());

  // Most reads lie inside another, that of the directory.
  std::sort(journal.begin(), journal.end(), [](Range a, Range b) { return a.offset < b.offset; });
  size_t count = 0;
  for (const Range range : journal) {
    Range& last = journal[std::max<size_t>(count, 1) - 1];
    if (count == 0 || range.offset + range.length > last.offset + last.length)
      journal[count++] = range;
  }
  write_excerpt_head(file_, layout.offset, journal.span().first(count), out);
  return out.status();
}

}  // namespace stillcodec::tiff
