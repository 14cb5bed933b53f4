// Keeps TIFF out of the module that every page downloads. The script gives such files to the other.
#include "image/tiff_factory.h"

namespace stillcodec {

Status create_tiff_decoder(DecodeContext& /*context*/, const tiff::DecodeOptions& /*options*/,
                           std::unique_ptr<FormatDecoder>& /*decoder*/) {
  return unsupported(0, "TIFF needs tiff.wasm");
}

}  // namespace stillcodec
