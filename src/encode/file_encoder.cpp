#include "encode/file_encoder.h"

#include "encode/spiff_encoder.h"
#include "fax/encoder.h"
#include "jbig/encode/encoder.h"
#include "tiff/encode/encoder.h"

namespace stillcodec {
namespace {

Status create_tiff_encoder(const tiff::Job& job, const EncodeOptions& options,
                           std::unique_ptr<FormatEncoder>& encoder) {
  if (options.spiff || options.may_end_early)
    return bad_argument("a TIFF page can neither be SPIFF nor end early");
  if (options.format == Format::jpeg) return tiff::create_jpeg_encoder(job, options.jpeg, encoder);
  if (job.options.tile_size.area() != 0)
    return bad_argument("only a JPEG page of a TIFF can have tiles");
  if (options.format == Format::fax) return tiff::create_fax_encoder(job, options.fax, encoder);
  if (options.format == Format::jbig) return tiff::create_jbig_encoder(job, options.jbig, encoder);
  return tiff::create_plain_encoder(job, encoder);
}

}  // namespace

Status create_file_encoder(const PixelLayout& layout, const EncodeOptions& options,
                           MemoryBudget& memory, ByteWriter& out,
                           std::unique_ptr<FormatEncoder>& encoder, Buffer<Piece>* file_order) {
  if (options.tiff)
    return create_tiff_encoder({layout, *options.tiff, memory, out, file_order}, options, encoder);
  if (options.spiff) return create_spiff_encoder(layout, options, memory, out, encoder, file_order);
  if (options.format == Format::raw)
    return bad_argument("format 'raw' needs container 'spiff' or 'tiff'");
  if (options.format == Format::jbig) {
    return jbig::create_encoder(layout, options.jbig, memory, out, encoder);
  }
  if (options.format == Format::fax) {
    return fax::create_encoder(layout, options.fax, memory, out, encoder);
  }
  return jpeg::encode::create_encoder(layout, options.jpeg, memory, out, encoder, file_order);
}

}  // namespace stillcodec
