// The Huffman coders. Each runs with either sink: to count its symbols, or to write them.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <memory>

#include "entropy/huffman_encoding.h"
#include "entropy/stuffed_bit_writer.h"
#include "jpeg/encode/scan/scan_coder.h"

namespace stillcodec::jpeg::encode {

// By class, then slot.
template <typename Table>
using HuffmanSlots = std::array<std::array<Table, kTableSlots>, 2>;

struct SymbolCounter {
  using Table = SymbolCounts;

  static void symbol(Table& table, uint32_t symbol, uint32_t /*extra_bits*/) { ++table[symbol]; }
  static void put(uint32_t /*bits*/, uint32_t /*count*/) {}
  static void make_room() {}
  static void end_segment() {}
};

struct SymbolWriter : StuffedBitWriter::Cursor {
  using Table = HuffmanCodes;
  using Cursor::Cursor;

  // It takes as many of the low `extra_bits` as the symbol has.
  [[gnu::always_inline]] void symbol(const Table& table, uint32_t symbol, uint32_t extra_bits) {
    const HuffmanCode& code = table[symbol];
    put(code.bits | (extra_bits & code.extra_mask), code.length);
  }
};

inline constexpr uint32_t kZeroRunSymbol = 0xF0;  // ZRL

// The category SSSS of a value beside a run of zeros, and its extra bits (T.81 F.1.2.1.1).
template <typename Sink>
[[gnu::always_inline]] inline void put_value(Sink& sink, typename Sink::Table& table, uint32_t run,
                                             int32_t value) {
  const int32_t sign = value >> 31;
  const auto lowered = static_cast<uint32_t>(value + sign);
  const auto category = static_cast<uint32_t>(32 - std::countl_zero(lowered ^ sign));
  sink.symbol(table, 16 * run + category, lowered);
}

// The state that the coders share. A hot loop copies the sink into a local, and back afterwards.
template <typename Sink>
class HuffmanCoder : public ScanCoder {
 public:
  using Table = typename Sink::Table;

  HuffmanCoder(const ScanParameters& scan, Sink sink, HuffmanSlots<Table>& tables)
      : scan_(scan), sink_(sink) {
    for (size_t part = 0; part < scan.header.component_count; ++part) {
      dc_[part] = &tables[0][scan.header.component[part].dc_table];
      ac_[part] = &tables[1][scan.header.component[part].ac_table];
    }
  }

  void end_interval() override { sink_.end_segment(); }

 protected:
  ScanParameters scan_;
  Sink sink_;
  std::array<Table*, kMaxScanComponents> dc_{};
  std::array<Table*, kMaxScanComponents> ac_{};
};

template <typename Sink>
Status create_huffman_coder(std::unique_ptr<ScanCoder>& coder, const ScanParameters& scan,
                            Sink sink, HuffmanSlots<typename Sink::Table>& tables);

// The part of the above for progressive scans of AC coefficients.
template <typename Sink>
Status create_huffman_band_coder(std::unique_ptr<ScanCoder>& coder, const ScanParameters& scan,
                                 Sink sink, HuffmanSlots<typename Sink::Table>& tables);

}  // namespace stillcodec::jpeg::encode
