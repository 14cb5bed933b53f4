// The table-specification segments (T.81 B.2.4, T.84 B.7), and what they leave in force.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "conformance/reference/coded_frame.h"
#include "conformance/report.h"
#include "jpeg/syntax/scan_header.h"
#include "jpeg/syntax/tables.h"

namespace stillcodec::conformance {

class TableRules {
 public:
  TableRules(Report& report, bool abbreviated) : report_(report), abbreviated_(abbreviated) {}

  // Takes DQT, DHT, DAC, DRI or DQS.
  void define(const jpeg::Segment& segment);
  // SOI and DTT restore all but the quantization and Huffman tables.
  void reset();
  // Follows a stream of tables, which the image may lean on.
  void mark_as_external();

  // Gives the scan's components their quantization tables. Returns whether the scan can be read.
  bool check_use(const jpeg::ScanHeader& scan, uint64_t offset, CodedFrame& frame);
  // For a stream of one frame, whose process limits even the tables that it does not use.
  void check_huffman_slots(const jpeg::FrameType& type);

  [[nodiscard]] const jpeg::Tables& tables() const { return tables_; }
  [[nodiscard]] uint32_t restart_interval() const { return restart_interval_; }
  [[nodiscard]] std::optional<uint8_t> scale_table() const { return scale_table_; }

 private:
  enum Kind : uint8_t { kDc, kAc, kQuantization };

  struct Origin {
    uint64_t offset = kNoOffset;  // Of the definition.
    bool external = false;
    bool wide = false;      // Pq is 1.
    bool reported = false;  // As missing, or as too wide.
  };

  // Each returns whether the rest of the segment can be read.
  bool define_quantization(ByteReader& reader);
  bool define_huffman(ByteReader& reader);
  bool define_conditioning(ByteReader& reader);
  bool check_entry(const char* clause, const ByteReader& reader, uint64_t offset, uint8_t kind,
                   uint8_t slot);

  void check_present(Kind kind, uint8_t slot, uint64_t offset);
  void check_quantization(size_t index, uint64_t offset, CodedFrame& frame);

  Report& report_;
  bool abbreviated_;
  jpeg::Tables tables_;
  std::array<std::array<Origin, jpeg::kTableSlots>, 3> origins_{};
  uint32_t restart_interval_ = 0;
  std::optional<uint8_t> scale_table_;
};

}  // namespace stillcodec::conformance
