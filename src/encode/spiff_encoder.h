// Encodes an image in any of its formats as a SPIFF file.
#pragma once

#include <memory>

#include "encode/file_encoder.h"

namespace stillcodec {

// As create_file_encoder(), for options that have `spiff`.
Status create_spiff_encoder(const PixelLayout& layout, const EncodeOptions& options,
                            MemoryBudget& memory, ByteWriter& out,
                            std::unique_ptr<FormatEncoder>& encoder, Buffer<Piece>* file_order);

}  // namespace stillcodec
