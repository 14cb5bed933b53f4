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
    const HuffmanLookup::Entry* entry = &slot.dc_table->next(reader);
    if (entry->step != 0) [[unlikely]] {
      if (entry->step != HuffmanLookup::kScaleChange) return Fault::bad_code;
      dc_.scale_code = static_cast<uint8_t>(entry->read(reader));
      if (dc_.scale_code == 0 || slot.scale == nullptr) return Fault::bad_scale;
      entry = &slot.dc_table->next(reader);
      if (entry->step != 0) return Fault::bad_code;
    }
    set_dc(slot, mcu, entry->read(reader));
    return Fault::none;
  }
};

// How a band ended.
struct BandEnd {
  uint32_t ended_bands;  // This one and those that an EOB run takes with it.
  Fault fault;
};

// Decodes coefficients `first` to `last` into a block that is zero there. Each goes to
// `store(k, value)`, which may also be given a zero, for ZRL or ahead of the real value. The last
// goes to `add(k, value)`, which may be given a zero for any k from `first - 1` on.
[[gnu::always_inline]] inline BandEnd decode_band(BitReader& reader, const HuffmanLookup& table,
                                                  uint32_t first, uint32_t last, auto store,
                                                  auto add) {
  uint32_t k = first - 1;
  const HuffmanLookup::Pair* pair = nullptr;
  const auto take_pair = [&]() __attribute__((always_inline)) {
    pair = &table.find_pair(reader);
    const uint32_t next = k + pair->both.step;
    if (next > last) return false;
    const int16_t second = pair->both.read(reader);
    store(k + pair->first_step, pair->first_value);
    store(next, second);
    k = next;
    return true;
  };
  for (;;) {
    reader.refill();
    // NOLINTNEXTLINE(misc-redundant-expression): each takes another pair.
    if (take_pair() && take_pair() && take_pair()) continue;
    if (pair->both.step == HuffmanLookup::kEndOfBand && k + pair->first_step < last) [[likely]] {
      const auto ended_bands = static_cast<uint32_t>(pair->both.read(reader));
      add(k + pair->first_step, pair->first_value);
      return {ended_bands, Fault::none};
    }

    // Near the end of the band, or for a long code: one at a time.
    if (k == last) return {1, Fault::none};
    const HuffmanLookup::Entry& entry = table.next(reader);
    const int16_t value = entry.read(reader);
    k += entry.step;
    if (k <= last) {
      store(k, value);
      continue;
    }
    if (entry.step == HuffmanLookup::kEndOfBand) return {static_cast<uint32_t>(value), Fault::none};
    if (entry.step == HuffmanLookup::kInvalid) return {1, Fault::bad_code};
    // A ZRL too many loses nothing, and libjpeg passes over it too.
    return {1, value == 0 ? Fault::none : Fault::long_run};
  }
}

}  // namespace stillcodec::jpeg
