#include "jpeg/syntax/tables.h"

#include <algorithm>

#include "jpeg/syntax/markers.h"
#include "jpeg/syntax/zigzag.h"

namespace stillcodec::jpeg {
namespace {

// Every entry opens with a kind of 0 or 1 and a slot.
Status check_entry(const Segment& segment, const ByteReader& reader, uint8_t kind, uint8_t slot) {
  if (kind > 1 || slot >= kTableSlots) {
    return malformed(segment.offset, "{} defines table {}, which does not exist",
                     marker_name(segment.marker), Hex{uint32_t{kind} << 4 | slot});
  }
  return segment.check_length(reader);
}

Status install_quantization(const Segment& segment, ByteReader& reader, Tables& tables) {
  const QuantizationEntry entry = read_quantization_entry(reader);
  STILLCODEC_TRY(check_entry(segment, reader, entry.precision, entry.slot));
  tables.quantization[entry.slot] = entry.table;
  return {};
}

Status install_huffman(const Segment& segment, ByteReader& reader, Tables& tables) {
  const HuffmanEntry entry = read_huffman_entry(reader);
  STILLCODEC_TRY(check_entry(segment, reader, entry.table_class, entry.slot));
  (entry.table_class == 0 ? tables.dc_huffman : tables.ac_huffman)[entry.slot] = entry.spec;
  return {};
}

Status install_conditioning(const Segment& segment, ByteReader& reader, Tables& tables) {
  const ConditioningEntry entry = read_conditioning_entry(reader);
  STILLCODEC_TRY(check_entry(segment, reader, entry.table_class, entry.slot));
  Conditioning& conditioning = tables.conditioning[entry.slot];
  if (entry.table_class == 1) {
    conditioning.ac_split = entry.value;
    return {};
  }
  conditioning.dc_lower = entry.value & 15;
  conditioning.dc_upper = entry.value >> 4;
  if (conditioning.dc_lower <= conditioning.dc_upper) return {};
  return malformed(segment.offset, "DAC gives a lower bound of {} above its upper bound of {}",
                   conditioning.dc_lower, conditioning.dc_upper);
}

}  // namespace

QuantizationEntry read_quantization_entry(ByteReader& reader) {
  const uint8_t both = reader.u8();
  QuantizationEntry entry{static_cast<uint8_t>(both >> 4), static_cast<uint8_t>(both & 15)};
  if (entry.precision != 0) {
    for (const uint8_t position : kZigzag) entry.table[position] = reader.u16();
    return entry;
  }
  const uint8_t* position = kZigzag.data();
  for (const uint8_t step : reader.take(kZigzag.size())) entry.table[*position++] = step;
  return entry;
}

HuffmanEntry read_huffman_entry(ByteReader& reader) {
  const uint8_t both = reader.u8();
  HuffmanEntry entry{static_cast<uint8_t>(both >> 4), static_cast<uint8_t>(both & 15), {}};
  const Bytes counts = reader.take(entry.spec.counts.size());
  std::copy(counts.begin(), counts.end(), entry.spec.counts.begin());
  const Bytes symbols = reader.take(entry.spec.symbol_count());
  std::copy_n(symbols.begin(), std::min(symbols.size(), entry.spec.symbols.size()),
              entry.spec.symbols.begin());
  return entry;
}

ConditioningEntry read_conditioning_entry(ByteReader& reader) {
  const uint8_t both = reader.u8();
  return {static_cast<uint8_t>(both >> 4), static_cast<uint8_t>(both & 15), reader.u8()};
}

Status install_tables(const Segment& segment, Tables& tables) {
  const auto install = segment.marker == kDqt   ? install_quantization
                       : segment.marker == kDht ? install_huffman
                                                : install_conditioning;
  for (ByteReader reader = segment.reader(); reader.remaining() != 0;) {
    STILLCODEC_TRY(install(segment, reader, tables));
  }
  return {};
}

}  // namespace stillcodec::jpeg
