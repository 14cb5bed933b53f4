#include "bindings/encoder/tiff.h"

#include <emscripten/bind.h>

#include "bindings/common/operation.h"
#include "bindings/encoder/jpeg_options.h"
#include "tiff/encode/encoder.h"

namespace stillcodec::bindings {
namespace {

Status link_input(Workspace& work, const val& request, val& result) {
  OptionStore store;
  const auto offsets =
      store.list(request["offsets"], [](const val& offset) { return offset.as<uint32_t>(); });
  STILLCODEC_TRY(store.status());
  STILLCODEC_TRY(tiff::link_pages(work.input.span(), offsets, work.memory));
  result.set("bytes", copy_of(work.input.span()));
  return {};
}

}  // namespace

tiff::EncodeOptions read_tiff_options(const val& given, OptionStore& store) {
  const jpeg::encode::HeaderOptions header = read_header(given["header"], store);
  tiff::EncodeOptions options{header.resolution, header.orientation, header.icc, header.xmp,
                              header.iptc};
  options.description = store.bytes(given["description"]);
  read_into(options.is_cmyk, given, "isCmyk");
  if (has(given, "tileSize")) options.tile_size = read_size(given["tileSize"]);
  read_into(options.levels, given, "levels");
  read_into(options.is_big, given, "bigTiff");
  read_into(options.page, given, "page");
  read_into(options.offset, given, "offset");
  return options;
}

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables)
EMSCRIPTEN_BINDINGS(tiff) { emscripten::function("linkTiffPages", perform<link_input>); }

}  // namespace stillcodec::bindings
