#include "image/file_encoder.h"

namespace stillcodec {

Status create_file_encoder(const PixelLayout& layout, const EncodeOptions& options,
                           MemoryBudget& memory, ByteWriter& out,
                           std::unique_ptr<FormatEncoder>& encoder, Buffer<Piece>* file_order) {
  return jpeg::encode::create_encoder(layout, options.jpeg, memory, out, encoder, file_order);
}

}  // namespace stillcodec
