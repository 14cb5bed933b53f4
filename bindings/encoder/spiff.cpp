#include "bindings/encoder/spiff.h"

#include <emscripten/bind.h>

#include "bindings/common/operation.h"
#include "rewrite/to_jfif.h"
#include "spiff/entry_fields.h"

namespace stillcodec::bindings {
namespace {

// The input is a JPEG, a JBIG, or a SPIFF file whose header is kept.
Status wrap(Workspace& work, const val& request, val& result) {
  Bytes stream = work.input.span();
  spiff::Header header;
  ByteWriter stated(work.memory);
  if (flag_at(request, "isSpiff")) {
    STILLCODEC_ASSIGN(stream, image_data_of(work.memory, stream));
    header = spiff::read_header(work.input.span());
  } else {
    header.color_space = spiff::code_of(static_cast<ColorSpace>(integer_at(request, "colorSpace")));
    header.size = read_size(request);
    header.components = 1;
    read_into(header.bit_depth, request, "bitDepth");
    if (flag_at(request, "invertedInk")) {
      header.color_space = spiff::kOtherColorSpace;  // No colour space of SPIFF is inverted.
      STILLCODEC_TRY(state_inverted_ink(stream, stated));
      stream = stated.pending();
    }
    if (flag_at(request, "jbig")) header.compression = spiff::Compression::jbig;
  }
  OptionStore store;
  SpiffOptions options = read_spiff_options(request["spiff"], store);
  read_into(options.orientation.number, request, "orientation");
  STILLCODEC_TRY(store.status());
  STILLCODEC_TRY(wrap_in_spiff(work.memory, header, stream, options, work.output));
  result.set("bytes", copy_of(work.output.pending()));
  return {};
}

Status unwrap(Workspace& work, const val& /*unused*/, val& result) {
  STILLCODEC_TRY(spiff_to_jfif(work.input.span(), work.limits, work.output));
  result.set("bytes", copy_of(work.output.pending()));
  return {};
}

// From RawEntry of npm/spiff/entry.ts.
spiff::Entry read_entry(const val& entry, OptionStore& store) {
  const uint32_t tag = integer_at(entry, "tag");
  const auto offset_byte = [](const val& offset) {
    return spiff::ComponentOffset{integer_at(offset, "x"), integer_at(offset, "y")}.byte();
  };
  const Bytes content = tag == spiff::kComponentRegistration
                            ? store.list(entry["items"], offset_byte)
                            : store.bytes(entry["data"]);
  const val fields = entry["fields"];
  const auto value_of = [&](const spiff::Field& field) { return integer_at(fields, field.name); };
  MemoryBudget memory;
  ByteWriter data(memory);
  spiff::write_entry_data(tag, value_of, content, data);
  return {tag, store.copy(data)};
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
  options.entries =
      store.list(given["entries"], [&](const val& entry) { return read_entry(entry, store); });
  options.tile_index = flag_at(given, "tileIndex");
  return options;
}

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables)
EMSCRIPTEN_BINDINGS(spiff) {
  emscripten::function("wrapInSpiff", perform<wrap>);
  emscripten::function("spiffToJfif", perform<unwrap>);
}

}  // namespace stillcodec::bindings
