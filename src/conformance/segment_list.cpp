#include "conformance/segment_list.h"

#include <algorithm>
#include <array>

#include "image/detect.h"
#include "jbig/syntax/segment.h"
#include "jpeg/syntax/markers.h"
#include "jpeg/syntax/segment.h"
#include "spiff/whole_file.h"

namespace stillcodec::conformance {
namespace {

class Lister {
 public:
  Lister(MemoryBudget& memory, Bytes file, Buffer<ListedSegment>& list)
      : memory_(memory), file_(file), list_(list) {}

  // Names the bytes from the last item up to `end`, if there are any.
  Status add(const char* name, uint64_t end) {
    const size_t begin = std::exchange(position_, std::min<uint64_t>(end, file_.size()));
    return position_ == begin ? Status()
                              : list_.push_back(memory_, {name, begin, position_ - begin});
  }

  Status list_jpeg() {
    bool in_scan = false;
    for (const jpeg::Segment& segment : jpeg::SegmentReader(file_, position_)) {
      if (in_scan && jpeg::is_rst(segment.marker)) continue;
      const char* gap = in_scan ? "coded data" : segment.stray_bytes != 0 ? "stray bytes" : "fill";
      STILLCODEC_TRY(add(gap, segment.offset));
      STILLCODEC_TRY(add(jpeg::marker_name(segment.marker), segment.end()));
      in_scan = segment.marker == jpeg::kSos;
    }
    return in_scan ? add("coded data", file_.size()) : Status();
  }

  Status list_jbig(size_t end) {
    static constexpr std::array kNames{"SDE",    "RESERVE", "SDE",     "SDE",           "ABORT",
                                       "NEWLEN", "ATMOVE",  "COMMENT", "unknown marker"};
    if (end - position_ < jbig::kHeaderSize) return add("BIH", end);
    const bool has_table = jbig::read_header(file_.subspan(position_)).has_table();
    STILLCODEC_TRY(add("BIH", position_ + jbig::kHeaderSize));
    if (has_table) STILLCODEC_TRY(add("DPTABLE", position_ + sizeof(jbig::PredictionTable)));
    for (uint64_t at = position_; at < end;) {
      const auto segment = jbig::read_segment(file_.first(end).subspan(static_cast<size_t>(at)));
      if (!segment) break;
      const uint64_t start = at;
      at += uint64_t{segment->size} +
            (segment->marker == jbig::Marker::comment ? segment->number : 0);
      if (segment->marker == jbig::Marker::data) continue;
      if (!segment->ends_stripe()) STILLCODEC_TRY(add("SDE", start));
      STILLCODEC_TRY(
          add(kNames[std::min(static_cast<size_t>(segment->marker), kNames.size() - 1)], at));
    }
    return {};
  }

  Status list_spiff() {
    Buffer<spiff::Entry> entries;
    const Result<size_t> begin = spiff::read_directory(memory_, file_, entries);
    STILLCODEC_TRY(add("SPIFF header", entries.empty() ? spiff::kHeaderSize : entries[0].offset));
    for (const spiff::Entry& entry : entries) {
      const char* name = entry.tag == spiff::kEndOfDirectory ? "EOD" : "SPIFF entry";
      STILLCODEC_TRY(add(name, entry.offset + entry.size()));
    }
    if (!begin.ok()) return {};
    const size_t end = spiff::item_end(entries.span(), position_, file_.size());
    const spiff::Compression compression = spiff::read_header(file_).compression;
    STILLCODEC_TRY(compression == spiff::Compression::jpeg   ? list_jpeg()
                   : compression == spiff::Compression::jbig ? list_jbig(end)
                                                             : add("image data", end));
    return add("indirect data", file_.size());
  }

 private:
  MemoryBudget& memory_;
  Bytes file_;
  Buffer<ListedSegment>& list_;
  size_t position_ = 0;
};

}  // namespace

Status list_segments(MemoryBudget& memory, Bytes file, Buffer<ListedSegment>& list) {
  STILLCODEC_ASSIGN(const FileType type, detect_itu_type(file));
  Lister lister(memory, file, list);
  STILLCODEC_TRY(type == FileType::spiff  ? lister.list_spiff()
                 : type == FileType::jpeg ? lister.list_jpeg()
                                          : lister.list_jbig(file.size()));
  return lister.add("trailing bytes", file.size());
}

}  // namespace stillcodec::conformance
