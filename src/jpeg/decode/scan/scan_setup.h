// Everything that a scan's McuDecoder is made from.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>

#include "base/decode_options.h"
#include "entropy/coded_segment.h"
#include "entropy/huffman_lookup.h"
#include "entropy/pair_lookup.h"
#include "jpeg/syntax/scan_header.h"
#include "jpeg/syntax/tables.h"

namespace stillcodec::jpeg {

// T.81 allows 10 and T.84 allows 20, but any sampling is decoded.
inline constexpr size_t kMaxDecodedUnitsPerMcu = size_t{16} * kMaxScanComponents;

// The Huffman tables of a scan's component. Those that it does not use are null.
struct ComponentTables {
  const HuffmanLookup* dc = nullptr;
  const HuffmanLookup* ac = nullptr;
  const PairLookup* dc_pairs = nullptr;  // A DC code, and an AC code after it.
  const PairLookup* ac_pairs = nullptr;
};
using ScanTables = std::array<ComponentTables, kMaxScanComponents>;

// The decoding tables that have been built. Each is built again only if its codes have changed.
struct Lookups {
  std::array<std::unique_ptr<HuffmanLookup>, 2 * kTableSlots> single;
  // For each AC table: after each DC table, and after itself.
  std::array<std::array<std::unique_ptr<PairLookup>, kTableSlots + 1>, kTableSlots> pairs;
};

// What the segments before a scan have put in force, and the storage that all scans share.
class CodingState {
 public:
  CodingState() = default;
  CodingState(const CodingState&) = delete;
  CodingState& operator=(const CodingState&) = delete;

  // The decoding table for a slot, or an error for the scan at `offset`.
  Result<const HuffmanLookup*> lookup(HuffmanLookup::Alphabet alphabet, uint32_t slot,
                                      uint64_t offset);

  // Adds the pairs to the lookups of a component.
  Status add_pairs(const ScanComponent& component, ComponentTables& found);

  Tables tables;
  uint32_t restart_interval = 0;       // Ri
  std::optional<uint8_t> scale_table;  // Tc of DQS
  CodedSegment segment;
  // Whether stray bytes have come since the frame's first scan began. They may have been a scan
  // whose marker is damaged.
  bool passed_over_bytes = false;

  // For streams that come one after another with the same tables, as the strips of a TIFF do.
  void share_lookups(Lookups& lookups) { lookups_ = &lookups; }

 private:
  Lookups own_lookups_;
  Lookups* lookups_ = &own_lookups_;
};

struct ScanSetup {
  FrameType type;
  uint8_t precision = 8;
  ScanHeader header;
  ScanLayout layout;
  uint64_t offset = 0;  // Of the SOS segment.
  Quirks quirks;

  [[nodiscard]] bool codes_dc() const {
    return type.lossless() || (header.spectral_start == 0 && header.high_bit == 0);
  }
  [[nodiscard]] bool codes_ac() const { return !type.lossless() && header.spectral_end != 0; }
};

// Also checks the table numbers of an arithmetic scan, which needs no lookups.
Result<ScanTables> select_tables(const ScanSetup& scan, CodingState& coding);

}  // namespace stillcodec::jpeg
