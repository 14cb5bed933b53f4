// What a caller may choose about a JBIG stream. What it points to outlives the encoder.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "base/memory.h"

namespace stillcodec::jbig {

struct EncodeOptions {
  uint32_t layers = 0;  // Differential layers: D of the whole image.
  // The layers that this BIE holds. Others may go in BIEs before and after it.
  uint32_t first_layer = 0;
  std::optional<uint32_t> last_layer;

  uint32_t planes = 1;
  bool gray_code = true;
  double threshold = 0.5;  // See bilevel::Separator.

  std::optional<uint32_t> stripe_height;  // L0. By default, 128 rows of the highest layer.
  std::optional<uint8_t> order;           // SEQ, ILEAVE and SMID. By default, layer by layer.
  bool highest_layer_first = false;       // HITOLO
  bool reset_stripes = false;             // SDRST
  // YD of the header, with VLENGTH. NEWLEN then gives the number of rows that were written.
  std::optional<uint32_t> announced_height;

  bool two_lines = false;            // LRLTWO
  uint8_t max_offset_x = 8;          // MX
  uint8_t max_offset_y = 0;          // MY
  bool typical_lowest = true;        // TPBON
  bool typical_differential = true;  // TPDON
  bool deterministic = true;         // DPON

  // Another reduction brings the private prediction table that follows from it, if none is given.
  Bytes reduction_table;     // Empty, or 4096 colours in the order of T.82 Table 17.
  Bytes prediction_table;    // Empty, or a DPTABLE.
  bool reuse_table = false;  // DPLAST: an earlier BIE has carried the private table.

  std::span<const Bytes> comments;
};

}  // namespace stillcodec::jbig
