// The JPEG encoder: the 29 processes of T.81 and the extensions of T.84.
#pragma once

#include <cstdint>
#include <memory>

#include "base/byte_writer.h"
#include "base/format_encoder.h"
#include "base/pixel_sink.h"
#include "jpeg/encode/options.h"

namespace stillcodec::jpeg::encode {

// A range of what an encoder has written.
struct Piece {
  uint64_t offset = 0;
  uint64_t length = 0;
};

// Planar input comes in one call of write_rows(), plane after plane.
//
// A pyramid starts with its smallest level, which is made last, so its tiles are held until the
// end. Given `file_order`, a tiled image is written as it is made instead, and that lists the
// pieces to put together: the header, each tile, and EOI. It stays empty for other images.
Status create_encoder(const PixelLayout& layout, const EncodeOptions& options, MemoryBudget& memory,
                      ByteWriter& out, std::unique_ptr<FormatEncoder>& encoder,
                      Buffer<Piece>* file_order = nullptr);

// The abbreviated stream of the tables that `abbreviated` leaves out (T.81 B.5).
Status write_table_stream(const PixelLayout& layout, const EncodeOptions& options,
                          MemoryBudget& memory, ByteWriter& out);

}  // namespace stillcodec::jpeg::encode
