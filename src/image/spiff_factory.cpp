#include "image/spiff_factory.h"

#include "fax/decoder.h"
#include "jbig/decode/decoder.h"

namespace stillcodec {

Status create_bilevel_decoder(DecodeContext& context, const spiff::Header& header,
                              std::unique_ptr<FormatDecoder>& decoder) {
  using spiff::Compression;
  if (header.compression == Compression::jbig) return create<jbig::Decoder>(decoder, context);
  fax::Options options;
  options.scheme = header.compression == Compression::mh   ? fax::Scheme::mh
                   : header.compression == Compression::mr ? fax::Scheme::mr
                                                           : fax::Scheme::mmr;
  options.width = header.size.width;
  options.height = header.size.height;
  return create<fax::Decoder>(decoder, context, options);
}

}  // namespace stillcodec
