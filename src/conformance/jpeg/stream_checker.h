// Which markers a JPEG stream must and may have, and in what order (T.83 clause 5, T.84 G.1).
#pragma once

#include <cstdint>
#include <optional>

#include "base/input_window.h"
#include "conformance/jpeg/frame_checker.h"
#include "conformance/jpeg/hierarchy_rules.h"
#include "conformance/jpeg/tiling_rules.h"
#include "jpeg/syntax/forecast.h"

namespace stillcodec::conformance {

// What a container needs to know of the stream.
struct StreamSummary {
  std::optional<jpeg::FrameHeader> header;  // The first frame or DHP, at the size of the image.
  size_t end = 0;                           // Just after EOI.
  size_t scans = 0;
  bool extended = false;
};

class StreamChecker {
 public:
  // `tables` may hold those of an earlier stream.
  StreamChecker(Report& report, TableRules& tables, FrameObserver* observer)
      : report_(report), tables_(tables), observer_(observer), versions_(report) {}

  // Checks the stream that starts at `begin` in `file`.
  const StreamSummary& check(Bytes file, size_t begin);

 private:
  // The segments that wait for the next frame or scan, with their offsets.
  struct Pending {
    std::optional<uint64_t> expansion_at;
    std::optional<uint64_t> refinement_at;
    std::optional<uint64_t> scale_table_at;
    std::optional<uint64_t> table_at;
    jpeg::Expansion expansion;
    jpeg::FrameOffset refinement;
    std::optional<ScanRegion> region;
  };

  void check_framing(const jpeg::Segment& segment, Bytes file);
  // Both return false if the rest of the stream cannot be judged.
  bool check_forecast(const jpeg::Segment& segment, Bytes ahead);
  bool take(const jpeg::Segment& segment, Bytes file, jpeg::SegmentReader& input);
  void take_pending(const jpeg::Segment& segment);
  void take_tiling(const jpeg::Segment& segment);
  void take_line_count(const jpeg::Segment& segment);
  void start_hierarchy(const jpeg::Segment& segment);
  void start_frame(const jpeg::Segment& segment);
  void expect_picture(const jpeg::FrameHeader& header);
  void start_scan(const jpeg::Segment& segment, Bytes file, jpeg::SegmentReader& input);
  void refuse_pending(const char* before);
  void end_frame(uint64_t offset);
  // Ends a frame or a hierarchical sequence: the whole image, or one tile.
  void end_image(uint64_t offset);
  void end_stream(uint64_t offset);

  Report& report_;
  TableRules& tables_;
  FrameObserver* observer_;
  VersionRules versions_;
  std::optional<TilingRules> tiling_;
  std::optional<HierarchyRules> hierarchy_;
  std::optional<FrameChecker> frame_;
  Pending pending_;
  std::optional<jpeg::FrameHeader> image_header_;
  std::optional<jpeg::Process> image_process_;
  std::optional<jpeg::Process> stream_process_;
  bool has_frame_ = false;
  bool image_started_ = false;
  bool stream_started_ = false;  // By a frame or DHP.
  bool only_comments_ = true;    // And APPn, so far.
  uint8_t previous_marker_ = 0;
  StreamSummary summary_;
  jpeg::Forecast forecast_;
};

}  // namespace stillcodec::conformance
