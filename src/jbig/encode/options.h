// What a caller may choose about a JBIG stream.
#pragma once

#include <cstdint>
#include <optional>

#include "dsp/bilevel/reduction.h"
#include "jbig/syntax/header.h"

namespace stillcodec::jbig {

struct EncodeOptions {
  uint32_t layers = 0;  // Differential layers: D of the whole image.
  // The layers that this BIE holds. Others may go in BIEs before and after it.
  uint32_t first_layer = 0;
  std::optional<uint32_t> last_layer;

  // By default, all the bits of a grey picture, and one plane for a colour picture.
  std::optional<uint32_t> planes;
  bool gray_code = true;
  double threshold = 0.5;  // See bilevel::Separator.

  std::optional<uint32_t> stripe_height;  // L0. By default, 128 rows of the highest layer.
  std::optional<uint8_t> order;           // The order byte. By default, the coarsest first.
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
  std::optional<bilevel::ReductionTable> reduction;
  std::optional<PredictionTable> prediction_table;
  bool reuse_table = false;  // DPLAST: an earlier BIE has carried the private table.
};

}  // namespace stillcodec::jbig
