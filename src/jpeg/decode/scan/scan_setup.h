// Everything that a scan's McuDecoder is made from.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>

#include "entropy/coded_segment.h"
#include "entropy/huffman_lookup.h"
#include "jpeg/syntax/scan_header.h"
#include "jpeg/syntax/tables.h"

namespace stillcodec::jpeg {

// T.81 allows 10 and T.84 allows 20, but any sampling is decoded.
inline constexpr size_t kMaxDecodedUnitsPerMcu = size_t{16} * kMaxScanComponents;

// What the segments before a scan have put in force, and the storage that all scans share.
class CodingState {
 public:
  // The decoding table for a slot, or an error for the scan at `offset`.
  Result<const HuffmanLookup*> lookup(HuffmanLookup::Alphabet alphabet, uint32_t slot,
                                      uint64_t offset);

  Tables tables;
  uint32_t restart_interval = 0;       // Ri
  std::optional<uint8_t> scale_table;  // Tc of DQS
  CodedSegment segment;

 private:
  std::array<std::unique_ptr<HuffmanLookup>, 2 * kTableSlots> lookups_;
};

struct ScanSetup {
  FrameType type;
  uint8_t precision = 8;
  ScanHeader header;
  ScanLayout layout;
  uint64_t offset = 0;  // Of the SOS segment.

  [[nodiscard]] bool codes_dc() const {
    return type.lossless() || (header.spectral_start == 0 && header.high_bit == 0);
  }
  [[nodiscard]] bool codes_ac() const { return !type.lossless() && header.spectral_end != 0; }
};

// The entropy tables of each component of a scan. Those that it does not use are null.
struct ScanTables {
  std::array<const HuffmanLookup*, kMaxScanComponents> dc{};
  std::array<const HuffmanLookup*, kMaxScanComponents> ac{};
};

// Also checks the table numbers of an arithmetic scan, which needs no lookups.
Result<ScanTables> select_tables(const ScanSetup& scan, CodingState& coding);

}  // namespace stillcodec::jpeg
