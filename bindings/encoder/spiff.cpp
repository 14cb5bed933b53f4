#include "bindings/encoder/spiff.h"

#include <emscripten/bind.h>

#include "bindings/common/operation.h"

namespace stillcodec::bindings {
namespace {

// The input is a JPEG, a JBIG, or a SPIFF file whose header is kept.
Status wrap(Workspace& work, const val& request, val& result) {
  Bytes stream = work.input.span();
  spiff::Header header;
  if (flag_at(request, "isSpiff")) {
    STILLCODEC_ASSIGN(stream, image_data_of(work.memory, stream));
    header = spiff::read_header(work.input.span());
  } else {
    header.color_space = spiff::code_of(static_cast<ColorSpace>(integer_at(request, "colorSpace")));
    header.size = read_size(request);
    header.components = 1;
    read_into(header.bit_depth, request, "bitDepth");
    if (flag_at(request, "jbig")) header.compression = spiff::Compression::jbig;
  }
  OptionStore store;
  const SpiffOptions options = read_spiff_options(request["spiff"], store);
  STILLCODEC_TRY(store.status());
  STILLCODEC_TRY(wrap_in_spiff(work.memory, header, stream, options, work.output));
  result.set("bytes", copy_of(work.output.pending()));
  return {};
}

Status unwrap(Workspace& work, const val& /*unused*/, val& result) {
  STILLCODEC_ASSIGN(const Bytes data, image_data_of(work.memory, work.input.span()));
  result.set("bytes", copy_of(data));
  return {};
}

}  // namespace

SpiffOptions read_spiff_options(const val& given, OptionStore& store) {
  SpiffOptions options;
  read_into(options.profile, given, "profile");
  read_into(options.color_space, given, "colorSpace");
  if (has(given, "resolution")) {
    const val resolution = given["resolution"];
    options.resolution = {{}, number_at(resolution, "x"), number_at(resolution, "y")};
    read_into(options.resolution->unit, resolution, "unit");
  }
  options.entries = store.list(given["entries"], [&](const val& entry) {
    return spiff::Entry{integer_at(entry, "tag"), store.bytes(entry["data"]), 0};
  });
  options.tile_index = flag_at(given, "tileIndex");
  return options;
}

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables)
EMSCRIPTEN_BINDINGS(spiff) {
  emscripten::function("wrapInSpiff", perform<wrap>);
  emscripten::function("unwrapSpiff", perform<unwrap>);
}

}  // namespace stillcodec::bindings
