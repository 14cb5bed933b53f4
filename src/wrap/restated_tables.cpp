#include "wrap/restated_tables.h"

#include <array>

#include "jpeg/syntax/segment.h"
#include "jpeg/syntax/tables.h"

namespace stillcodec {
namespace {

// The bytes that last defined each table and the restart interval.
class TablesInForce {
 public:
  struct Definition {
    uint8_t marker = 0;
    Bytes bytes;
    bool fresh = false;  // It has come since the last scan.
  };

  void take(const jpeg::Segment& segment) {
    const uint8_t marker = segment.marker;
    for (Definition& definition : definitions_) {
      if (marker == jpeg::kSos) definition.fresh = false;
      const bool resets = definition.marker == jpeg::kDri || definition.marker == jpeg::kDac;
      if (marker == jpeg::kDtt && resets) definition = {};
    }
    if (marker == jpeg::kDri) definitions_.back() = {marker, segment.parameters, true};
    if (!defines_tables(marker)) return;
    for (ByteReader reader = segment.reader(); reader.remaining() != 0;) {
      const Bytes rest = reader.rest();
      size_t place = rest[0] & 3;
      if (marker == jpeg::kDqt) {
        jpeg::read_quantization_entry(reader);
      } else if (marker == jpeg::kDht) {
        place += jpeg::read_huffman_entry(reader).table_class == 0 ? 4 : 8;
      } else {
        place += jpeg::read_conditioning_entry(reader).table_class == 0 ? 12 : 16;
      }
      definitions_[place] = {marker, rest.first(rest.size() - reader.remaining()), true};
    }
  }

  static bool defines_tables(uint8_t marker) {
    return marker == jpeg::kDqt || marker == jpeg::kDht || marker == jpeg::kDac;
  }

  void for_each_stale(auto visit) const {
    for (const Definition& definition : definitions_) {
      if (definition.marker != 0 && !definition.fresh) visit(definition);
    }
  }

 private:
  std::array<Definition, 5 * jpeg::kTableSlots + 1> definitions_{};
};

}  // namespace

bool has_independent_scans(Bytes stream) {
  TablesInForce tables;
  bool scanned = false;
  bool late_tables = false;
  bool restated = true;
  for (const jpeg::Segment& segment : jpeg::SegmentReader(stream)) {
    const uint8_t marker = segment.marker;
    if (marker == jpeg::kSos) tables.for_each_stale([&](const auto&) { restated = false; });
    scanned |= marker == jpeg::kSos;
    late_tables |= scanned && (TablesInForce::defines_tables(marker) || marker == jpeg::kDri);
    tables.take(segment);
  }
  return restated || !late_tables;
}

Status restate_tables(Bytes stream, ByteWriter& out) {
  TablesInForce tables;
  size_t copied = 0;
  for (const jpeg::Segment& segment : jpeg::SegmentReader(stream)) {
    if (segment.marker == jpeg::kSos) {
      out.put(stream.subspan(copied, static_cast<size_t>(segment.offset) - copied));
      copied = static_cast<size_t>(segment.offset);
      tables.for_each_stale([&](const TablesInForce::Definition& definition) {
        out.u16(0xFF00 | definition.marker);
        out.u16(static_cast<uint32_t>(2 + definition.bytes.size()));
        out.put(definition.bytes);
      });
    }
    tables.take(segment);
  }
  out.put(stream.subspan(copied));
  return out.status();
}

}  // namespace stillcodec
