#include "wrap/spiff_index.h"

#include "jpeg/syntax/markers.h"
#include "jpeg/syntax/segment.h"

namespace stillcodec {

Status index_jpeg(MemoryBudget& memory, Bytes stream, JpegIndex& index) {
  bool in_scan = false;
  for (const jpeg::Segment& segment : jpeg::SegmentReader(stream)) {
    if (in_scan && jpeg::is_rst(segment.marker)) {
      ++index.scans.end()[-1].restart_count;
      STILLCODEC_TRY(index.restarts.push_back(memory, segment.offset));
      continue;
    }
    if (in_scan) index.scans.end()[-1].end = segment.offset;
    in_scan = segment.marker == jpeg::kSos;
    if (in_scan) {
      STILLCODEC_TRY(
          index.scans.push_back(memory, {segment.offset, stream.size(), index.restarts.size(), 0}));
    }
    if (segment.marker == jpeg::kDtt) STILLCODEC_TRY(index.tiles.push_back(memory, segment.offset));
  }
  return {};
}

}  // namespace stillcodec
