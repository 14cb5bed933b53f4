// The hot loops of the JBIG decoder.
#pragma once

#include <cstdint>

#include "entropy/qm_decoder.h"
#include "jbig/model/layer_state.h"

namespace stillcodec::jbig {

// Decodes into `row`, which is rows.row and holds zeros from column `begin` on, 32 columns at a
// time while the decoder has `reserve` bytes left. Returns the column at which it stopped.
uint32_t decode_columns(const Neighbors& rows, uint32_t begin, size_t reserve, QmDecoder& decoder,
                        uint8_t* row);

}  // namespace stillcodec::jbig
