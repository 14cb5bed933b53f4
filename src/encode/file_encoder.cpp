#include "encode/file_encoder.h"

#include "encode/spiff_encoder.h"
#include "fax/encoder.h"
#include "jbig/encode/encoder.h"

namespace stillcodec {

Status create_file_encoder(const PixelLayout& layout, const EncodeOptions& options,
                           MemoryBudget& memory, ByteWriter& out,
                           std::unique_ptr<FormatEncoder>& encoder, Buffer<Piece>* file_order) {
  if (options.spiff) return create_spiff_encoder(layout, options, memory, out, encoder, file_order);
  if (options.format == Format::raw) return bad_argument("format 'raw' needs container 'spiff'");
  if (options.format == Format::jbig) {
    return jbig::create_encoder(layout, options.jbig, memory, out, encoder);
  }
  if (options.format == Format::fax) {
    return fax::create_encoder(layout, options.fax, memory, out, encoder);
  }
  return jpeg::encode::create_encoder(layout, options.jpeg, memory, out, encoder, file_order);
}

}  // namespace stillcodec
