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

class HuffmanBlockScan : public BlockScan {
 protected:
  using BlockScan::BlockScan;

  [[gnu::always_inline]] Fault decode_dc(BitReader& reader, const Slot& slot, uint32_t mcu) {
    const HuffmanLookup& table = *tables_.dc[slot.component];
    for (bool rescaled = false;; rescaled = true) {
      const HuffmanLookup::Entry entry = table.next(reader);
      const int16_t value = entry.read(reader);
      if (entry.step == 0) [[likely]] {
        set_dc(slot, mcu, value);
        return Fault::none;
      }
      if (entry.step != HuffmanLookup::kScaleChange) return Fault::bad_code;
      if (rescaled || value == 0 || slot.scale == nullptr) return Fault::bad_scale;
      dc_.scale_code = static_cast<uint8_t>(value);
    }
  }
};

// How a band ended.
struct BandEnd {
  uint32_t ended_bands;  // This one and those that an EOB run takes with it.
  Fault fault;
};

// Decodes coefficients `first` to `last`, and gives each to `store(k, value)`. ZRL gives a zero.
[[gnu::always_inline]] inline BandEnd decode_band(BitReader& reader, const HuffmanLookup& table,
                                                  uint32_t first, uint32_t last, auto store) {
  uint32_t k = first - 1;
  const auto take = [&](const HuffmanLookup::Entry& entry) __attribute__((always_inline)) {
    const uint32_t next = k + entry.step;
    if (next > last) return false;
    k = next;
    store(k, entry.read(reader));
    return true;
  };
  for (;;) {
    reader.refill();
    // NOLINTNEXTLINE(misc-redundant-expression): each takes another code.
    if (take(table.find(reader)) && take(table.find(reader)) && take(table.find(reader))) continue;
    if (k == last) return {1, Fault::none};

    HuffmanLookup::Entry entry = table.find(reader);
    if (entry.step == HuffmanLookup::kLong) [[unlikely]] {
      reader.refill();
      entry = table.find_long(reader);
      if (take(entry)) continue;
    }
    const int16_t value = entry.read(reader);
    if (entry.step == HuffmanLookup::kEndOfBand) return {static_cast<uint32_t>(value), Fault::none};
    if (entry.step == HuffmanLookup::kInvalid) return {1, Fault::bad_code};
    // A ZRL too many loses nothing, and libjpeg passes over it too.
    return {1, value == 0 ? Fault::none : Fault::long_run};
  }
}

}  // namespace stillcodec::jpeg
