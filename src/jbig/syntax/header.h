// The bi-level image header (BIH) of T.82 6.2.2, and the geometry that follows from it (6.2.3).
#pragma once

#include <array>
#include <cstdint>

#include "base/byte_writer.h"
#include "base/geometry.h"
#include "base/memory.h"
#include "base/status.h"

namespace stillcodec::jbig {

inline constexpr size_t kHeaderSize = 20;

// DPTABLE (T.82 6.6.3), which follows the header if has_table().
using PredictionTable = std::array<uint8_t, 1728>;

// The bits of the order byte (Table 7).
inline constexpr uint8_t kHighToLow = 8;   // HITOLO
inline constexpr uint8_t kSequential = 4;  // SEQ
inline constexpr uint8_t kInterleave = 2;  // ILEAVE
inline constexpr uint8_t kStripeMid = 1;   // SMID

// The bits of the options byte (Table 8).
inline constexpr uint8_t kTwoLineTemplate = 64;      // LRLTWO
inline constexpr uint8_t kVariableLength = 32;       // VLENGTH
inline constexpr uint8_t kTypicalDifferential = 16;  // TPDON
inline constexpr uint8_t kTypicalLowest = 8;         // TPBON
inline constexpr uint8_t kDeterministic = 4;         // DPON
inline constexpr uint8_t kPrivateTable = 2;          // DPPRIV
inline constexpr uint8_t kReuseTable = 1;            // DPLAST

struct Header {
  uint8_t first_layer = 0;  // DL
  uint8_t last_layer = 0;   // D
  uint8_t planes = 1;       // P
  uint8_t fill = 0;
  Size size;                   // XD, YD
  uint32_t stripe_height = 0;  // L0
  uint8_t max_offset_x = 0;    // MX
  uint8_t max_offset_y = 0;    // MY
  uint8_t order = 0;
  uint8_t options = 0;

  // Whether all of these option bits are set.
  [[nodiscard]] bool has(uint8_t bits) const { return (options & bits) == bits; }
  // Whether it keeps to the profile for fax machines (T.85).
  [[nodiscard]] bool is_for_fax() const {
    return last_layer == 0 && planes == 1 && max_offset_y == 0 && order == 0 &&
           (options & ~(kTwoLineTemplate | kVariableLength | kTypicalLowest)) == 0;
  }
  [[nodiscard]] bool has_table() const {
    return has(kDeterministic | kPrivateTable) && !has(kReuseTable);
  }

  [[nodiscard]] Size layer_size(uint32_t layer) const;
  [[nodiscard]] uint32_t stripe_count() const;
  // The first row of a stripe in a layer, or the height of the layer if it has no such stripe.
  [[nodiscard]] uint32_t stripe_top(uint32_t stripe, uint32_t layer) const;
  // Whether this could head the BIE that adds layers to the image of `earlier` (T.82 6.2.1).
  [[nodiscard]] bool continues(const Header& earlier) const;
};

// Takes kHeaderSize bytes as they are.
Header read_header(Bytes bytes);
void write_header(const Header& header, ByteWriter& out);

// The first fault that leaves the data undecodable. `offset` is that of the header.
Status check_parameters(const Header& header, uint64_t offset);
// The first fault that a decoder can ignore: a fill bit that is set, or MX above 127.
Status check_unused_bits(const Header& header, uint64_t offset);

// Whether a stream that starts with these bytes may be a BIE, which has no signature. It judges up
// to kHeaderSize bytes, and leaves the rarer faults for check_parameters() to name.
bool is_plausible(Bytes start);

}  // namespace stillcodec::jbig
