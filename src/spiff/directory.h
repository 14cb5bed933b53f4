// The directory of a SPIFF file, and the indirect data that it points to (T.84 F.2.2, F.2.3).
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "base/memory.h"
#include "base/orientation.h"
#include "base/status.h"
#include "spiff/header.h"

namespace stillcodec::spiff {

// ETAG (Table F.5)
enum Tag : uint32_t {
  kEndOfDirectory = 1,
  kTransferCharacteristics,
  kComponentRegistration,
  kOrientation,
  kThumbnail,
  kTitle,
  kDescription,
  kTimeStamp,
  kVersionIdentifier,
  kCreator,
  kProtection,
  kCopyright,
  kContact,
  kTileIndex,
  kScanIndex,
  kSetReference,
};

inline constexpr uint16_t kEntryMagic = 0xFFE8;  // EMN
inline constexpr size_t kEntryHeadSize = 8;      // EMN, ELEN and ETAG, and so all of EOD.
inline constexpr size_t kMaxDirectData = 65528;
inline constexpr size_t kScanRecordSize = 16;

struct Entry {
  uint32_t tag = 0;
  Bytes data;           // EDATA
  uint64_t offset = 0;  // Of EMN.

  [[nodiscard]] size_t size() const { return kEntryHeadSize + data.size(); }
};

// Reads the entry at the start of `bytes`, or gives nothing if they do not hold all of it.
Result<std::optional<Entry>> read_entry(Bytes bytes, uint64_t offset);

// Some entries have a body: a string, a thumbnail or an index. It follows their fields, unless a
// location among those says where in the file it is instead.
struct EntryShape {
  enum class Body : uint8_t { none, string, thumbnail, tiles, scans };

  Body body = Body::none;
  uint8_t fields_size = 0;
  uint8_t location_at = 0;
};
EntryShape shape_of(uint32_t tag);

bool has_entry(std::span<const Entry> entries, uint32_t tag);

// The offset of an entry's indirect body, or 0.
uint32_t location_of(const Entry& entry);

// The body that starts `bytes`, or nothing if they end first. A string keeps its zero. Nothing
// gives the length of a compressed thumbnail, so it is all of `bytes`.
std::optional<Bytes> body_of(const Entry& entry, Bytes bytes);

// What the fields of a thumbnail entry say of its image.
Header thumbnail_header(const Entry& entry);

// One record of a scan index (F.2.3.2.15).
struct ScanRecord {
  uint32_t start = 0;          // SCANSTRT
  uint32_t end = 0;            // SCANEND
  uint32_t restart_list = 0;   // RSTLIST
  uint32_t restart_count = 0;  // NUMRST
};
ScanRecord scan_record(Bytes list, size_t index);

// From the EDATA of an orientation entry, if it is valid.
std::optional<Orientation> read_orientation(Bytes data);
std::array<uint8_t, 4> orientation_data(Orientation orientation);

}  // namespace stillcodec::spiff
