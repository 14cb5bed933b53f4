// One frame: its scans, and the data that they hold.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "conformance/jpeg/progression_rules.h"
#include "conformance/jpeg/scan_data.h"
#include "conformance/jpeg/table_rules.h"
#include "conformance/jpeg/version_rules.h"
#include "jpeg/syntax/process.h"

namespace stillcodec::conformance {

// However narrow its band, checking a block costs as much as so many samples do.
inline constexpr uint32_t kLeastPerBlock = 8;

class FrameChecker {
 public:
  // Takes SOFn.
  FrameChecker(Report& report, const jpeg::Segment& segment, TableRules& tables,
               VersionRules& versions, bool keep_values);

  void add_scan(const jpeg::Segment& segment, const std::optional<ScanRegion>& region,
                ScanData& data);
  // Returns whether the header, with its height, can be used.
  bool finish(uint64_t offset);

  // Whether it is sure to have all its data, as only a sequential Huffman frame can be.
  [[nodiscard]] bool is_whole() const;
  [[nodiscard]] uint64_t scan_count() const { return scan_count_; }
  [[nodiscard]] jpeg::Process process() const { return process_; }

  CodedFrame coded;

 private:
  // A region of a progressive frame that does not lie on its MCUs, read as a frame of its own.
  struct Patch {
    Rect area;
    CodedFrame coded;
    std::unique_ptr<Patch> earlier;
  };

  // Null without memory.
  CodedFrame* patch_for(const Rect& area);
  void settle_height(const ScanData& data);
  void note_extensions(const jpeg::ScanHeader& scan, uint64_t offset,
                       const std::optional<ScanRegion>& region, const Rect& area);
  bool read_scan(const jpeg::ScanHeader& scan, uint64_t offset, const Rect& area, ScanData& data);

  Report& report_;
  TableRules& tables_;
  VersionRules& versions_;
  ProgressionRules progression_;
  std::unique_ptr<Patch> patches_;
  bool keep_values_;
  bool sound_;
  bool all_scans_known_ = true;
  uint64_t scan_count_ = 0;
  jpeg::Process process_;
};

}  // namespace stillcodec::conformance
