// Chooses the encoder of a format.
#pragma once

#include <memory>

#include "encode/options.h"
#include "jpeg/encode/encoder.h"

namespace stillcodec {

using jpeg::encode::Piece;

// `file_order` is as for jpeg::encode::create_encoder().
Status create_file_encoder(const PixelLayout& layout, const EncodeOptions& options,
                           MemoryBudget& memory, ByteWriter& out,
                           std::unique_ptr<FormatEncoder>& encoder, Buffer<Piece>* file_order);

}  // namespace stillcodec
