// How the frames of a hierarchical sequence build on each other (T.81 B.3 and J.1, T.84 B.4.2).
#pragma once

#include <array>
#include <cstdint>

#include "conformance/reference/coded_frame.h"
#include "conformance/report.h"

namespace stillcodec::conformance {

class HierarchyRules {
 public:
  HierarchyRules(Report& report, const jpeg::FrameHeader& dhp, uint64_t offset)
      : report_(report), image_(dhp), offset_(offset) {}

  [[nodiscard]] const jpeg::FrameHeader& header() const { return image_; }
  // Takes a frame whose height is settled.
  void add_frame(const CodedFrame& frame);
  // Returns DHP, with the height of the frames if it gave none.
  const jpeg::FrameHeader& finish();

 private:
  struct Reference {
    Size size;  // Empty before the first frame.
    bool dct = false;
    bool lossless = false;
  };

  void check_kind(const CodedFrame& frame, uint8_t id, Reference& reference);
  void check_whole(const CodedFrame& frame, size_t index, Size expanded);
  Size check_part(const CodedFrame& frame, size_t index, size_t image_index, Size expanded);

  Report& report_;
  jpeg::FrameHeader image_;
  uint64_t offset_;
  uint32_t tallest_ = 0;
  std::array<Reference, kMaxComponents> references_{};
};

}  // namespace stillcodec::conformance
