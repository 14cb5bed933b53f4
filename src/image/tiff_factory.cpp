#include "image/tiff_factory.h"

#include "tiff/decode/decoder.h"

namespace stillcodec {

Status create_tiff_decoder(DecodeContext& context, const tiff::DecodeOptions& options,
                           std::unique_ptr<FormatDecoder>& decoder) {
  return create<tiff::Decoder>(decoder, context, options);
}

}  // namespace stillcodec
