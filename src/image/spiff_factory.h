// The bi-level decoders that the image data of a SPIFF file can go to.
#pragma once

#include <memory>

#include "spiff/decoder.h"

namespace stillcodec {

// For MH, MR, MMR and JBIG.
Status create_bilevel_decoder(DecodeContext& context, const spiff::Header& header,
                              std::unique_ptr<FormatDecoder>& decoder);

}  // namespace stillcodec
