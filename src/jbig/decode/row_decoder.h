// The hot loops of the JBIG decoder.
#pragma once

#include <cstdint>

#include "entropy/qm_decoder.h"
#include "jbig/model/layer_state.h"

namespace stillcodec::jbig {

// Decodes columns [begin, end) into `row`, which is rows.row and holds zeros there. `begin` is a
// multiple of 32, as is `end` unless it is the width.
void decode_lowest_row(const Neighbors& rows, uint32_t begin, uint32_t end, QmDecoder& decoder,
                       uint8_t* row);
void decode_differential_row(const Neighbors& rows, uint32_t begin, uint32_t end,
                             QmDecoder& decoder, uint8_t* row);

}  // namespace stillcodec::jbig
