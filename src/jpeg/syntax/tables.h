// The table-specification segments DQT, DHT and DAC (T.81 B.2.4), and the tables they leave in
// force.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "entropy/huffman_spec.h"
#include "jpeg/syntax/segment.h"

namespace stillcodec::jpeg {

inline constexpr size_t kTableSlots = 4;

// Qk, at row * 8 + column.
using QuantizationTable = std::array<uint16_t, 64>;

// The arithmetic coder's conditioning in one slot (F.1.4.4).
struct Conditioning {
  uint8_t dc_lower = 0;  // L
  uint8_t dc_upper = 1;  // U
  uint8_t ac_split = 5;  // Kx

  constexpr bool operator==(const Conditioning&) const = default;
};

struct Tables {
  std::array<std::optional<QuantizationTable>, kTableSlots> quantization;
  std::array<std::optional<HuffmanSpec>, kTableSlots> dc_huffman;  // Also for lossless scans.
  std::array<std::optional<HuffmanSpec>, kTableSlots> ac_huffman;
  std::array<Conditioning, kTableSlots> conditioning;
};

// One of the tables of a segment, with its values as they are.
struct QuantizationEntry {
  uint8_t precision = 0;  // Pq: 1 for 16-bit elements.
  uint8_t slot = 0;       // Tq
  QuantizationTable table{};
};
struct HuffmanEntry {
  uint8_t table_class = 0;  // Tc: 1 for AC.
  uint8_t slot = 0;         // Th
  HuffmanSpec spec;
};
struct ConditioningEntry {
  uint8_t table_class = 0;  // Tc: 1 for AC.
  uint8_t slot = 0;         // Tb
  uint8_t value = 0;        // Cs
};

QuantizationEntry read_quantization_entry(ByteReader& reader);
HuffmanEntry read_huffman_entry(ByteReader& reader);
ConditioningEntry read_conditioning_entry(ByteReader& reader);

// Puts every table of a DQT, DHT or DAC segment in force.
Status install_tables(const Segment& segment, Tables& tables);

}  // namespace stillcodec::jpeg
