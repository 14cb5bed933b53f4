// The one link from the Decoder to TIFF. A program that defines this function itself, as the
// WebAssembly module for JPEG does, contains nothing of src/tiff.
#pragma once

#include <memory>

#include "base/decode_context.h"
#include "base/format_decoder.h"
#include "tiff/decode/options.h"

namespace stillcodec {

Status create_tiff_decoder(DecodeContext& context, const tiff::DecodeOptions& options,
                           std::unique_ptr<FormatDecoder>& decoder);

}  // namespace stillcodec
