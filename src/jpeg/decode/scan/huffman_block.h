// The Huffman procedures that sequential and progressive scans share (T.81 F.2.2, G.2).
#pragma once

#include <cstdint>

#include "entropy/bit_reader.h"
#include "entropy/huffman_lookup.h"
#include "jpeg/decode/scan/block_scan.h"

namespace stillcodec::jpeg {

// A scale change and a DC difference, and a code for each AC coefficient.
inline constexpr uint32_t kMaxHuffmanDcBytes = 8;
inline constexpr uint32_t kMaxHuffmanAcBytes = 64 * HuffmanLookup::kMaxLength / 8;

// `scale_code` takes a scale change that comes first (T.84 C.3), and is null if none may.
[[gnu::always_inline]] inline Fault decode_dc(BitReader& reader, const HuffmanLookup& table,
                                              uint8_t* scale_code, int16_t& difference) {
  const HuffmanLookup::Entry* entry = &table.next(reader);
  if (entry->step != 0) [[unlikely]] {
    if (entry->step != HuffmanLookup::kScaleChange) return Fault::bad_code;
    const auto code = static_cast<uint8_t>(entry->read(reader));
    if (code == 0 || scale_code == nullptr) return Fault::bad_scale;
    *scale_code = code;
    entry = &table.next(reader);
    if (entry->step != 0) return Fault::bad_code;
  }
  difference = entry->read(reader);
  return Fault::none;
}

struct BandEnd {
  uint32_t ended_bands;  // This one and those that an EOB run takes with it.
  Fault fault;
};

// For an AC code that has led past the end of its band, and the value read with it.
[[gnu::always_inline]] inline BandEnd end_of_band(const HuffmanLookup::Entry& entry,
                                                  int16_t value) {
  if (entry.step == HuffmanLookup::kEndOfBand) return {static_cast<uint32_t>(value), Fault::none};
  if (entry.step == HuffmanLookup::kInvalid) return {1, Fault::bad_code};
  return {1, Fault::long_run};
}

}  // namespace stillcodec::jpeg
