// The Decoder for JavaScript: npm/decode/binding.ts declares what is bound here.
#include <emscripten/bind.h>
#include <emscripten/em_macros.h>

#include <memory>
#include <new>
#include <utility>

#include "bindings/common/fax_options.h"
#include "bindings/common/values.h"
#include "bindings/decoder/info.h"
#include "bindings/decoder/script_converter.h"
#include "bindings/decoder/script_sink.h"
#include "image/decoder.h"
#include "jpeg/decode/scan/scan_setup.h"

namespace stillcodec::bindings {
namespace {

// `switches` has a bit for each item of Switches in npm/decode/binding.ts.
DecodeOptions read_settings(int output, int color_space, uint32_t scale_shift, int idct,
                            uint32_t switches) {
  const auto next_switch = [&] { return (std::exchange(switches, switches >> 1) & 1) != 0; };
  DecodeOptions options;
  options.output = static_cast<Output>(output);
  options.color_space = static_cast<ColorSpace>(color_space);
  options.scale_shift = scale_shift;
  options.idct = static_cast<Idct>(idct);
  options.as_coded = next_switch();
  options.orient = next_switch();
  options.strict = next_switch();
  options.headers_only = next_switch();
  options.to_first_data = next_switch();
  options.quirks = {next_switch(), next_switch()};
  return options;
}

// Of an object that may be undefined.
val property_of(const val& object, const char* key) {
  return object.isUndefined() ? val::undefined() : object[key];
}

DecodeOptions add_extras(DecodeOptions options, const val& given, ColorConverter& converter,
                         Bytes icc) {
  if (given.isUndefined()) return options;
  if (has(given, "region")) options.region = read_rect(given["region"]);
  options.limits = read_limits(given["limits"]);
  if (const val fit = given["fit"]; !fit.isUndefined()) {
    options.fit = {{integer_at(fit, "width", UINT32_MAX), integer_at(fit, "height", UINT32_MAX)},
                   number_at(fit, "pixelAspect", 1)};
  }
  if (has(given, "converter")) options.color_converter = &converter;
  options.icc = icc;
  return options;
}

FormatOptions read_formats(const val& given) {
  FormatOptions formats;
  if (given.isUndefined()) return formats;
  if (const val fax = given["fax"]; !fax.isUndefined()) {
    formats.format = Format::fax;
    formats.fax = read_fax_framing(fax);
    formats.fax.width = integer_at(fax, "width");
    formats.fax.height = integer_at(fax, "height");
  }
  if (flag_at(given, "isJpeg")) formats.format = Format::jpeg;
  if (flag_at(given, "isJbig")) formats.format = Format::jbig;
  formats.jbig.gray_code = !flag_at(given, "binaryPlanes");
  formats.jbig.lsb_first = flag_at(given, "jbigLsbFirst");
  formats.jbig.first_plane = integer_at(given, "firstPlane");
  if (has(given, "planes")) formats.jbig.planes = integer_at(given, "planes");
  formats.jbig.expect_more = flag_at(given, "expectMore");
  formats.tiff.page = integer_at(given, "page");
  return formats;
}

// Building the Huffman lookups is a quarter of the work on a small picture, and tiles or frames
// nearly always have the same tables. So each session leaves its lookups to the next.
std::unique_ptr<jpeg::Lookups>& spare_lookups() {
  static std::unique_ptr<jpeg::Lookups> spare;
  return spare;
}

struct Session {
  Session(const val& output, const val& extras, const DecodeOptions& settings)
      : has_memory(extras.isUndefined() || !has(extras, "icc") ||
                   copy_into(icc, memory, extras["icc"]).ok()),
        converter(property_of(extras, "converter")),
        sink(output),
        decoder(add_extras(settings, extras, converter, icc.span()), sink,
                read_formats(property_of(extras, "formats"))) {
    if (lookups || create<jpeg::Lookups>(lookups).ok()) decoder.share_lookups(*lookups);
  }

  std::unique_ptr<jpeg::Lookups> lookups = std::move(spare_lookups());
  MemoryBudget memory;
  Buffer<uint8_t> icc;
  bool has_memory;
  ScriptConverter converter;
  ScriptSink sink;
  Decoder decoder;
};

// The script holds a session by its address. Embind's classes would add 3 KB to every download.
using Handle = uintptr_t;

Session* session_at(Handle handle) { return reinterpret_cast<Session*>(handle); }
Decoder& decoder_at(Handle handle) { return session_at(handle)->decoder; }

Handle open_session(const val& sink, const val& extras, int output, int color_space,
                    uint32_t scale_shift, int idct, uint32_t switches) {
  const DecodeOptions settings = read_settings(output, color_space, scale_shift, idct, switches);
  std::unique_ptr<Session> session(new (std::nothrow) Session(sink, extras, settings));
  return session && session->has_memory ? address_of(session.release()) : 0;
}

val read_tables(Handle handle, const val& array) {
  MemoryBudget memory;
  Buffer<uint8_t> tables;
  Status status = copy_into(tables, memory, array);
  if (status.ok()) status = decoder_at(handle).read_tables(tables.span());
  return to_value(status);
}

// In strict mode it may be a warning.
val error(Handle handle) {
  const Status& status = decoder_at(handle).status();
  return status.ok() ? val::undefined() : to_warning(status.problem());
}
val info(Handle handle) { return to_value(decoder_at(handle).info()); }

val warning(Handle handle, size_t index) {
  return to_warning(decoder_at(handle).warnings()[index]);
}

val metadata(Handle handle, size_t index) { return to_value(decoder_at(handle).metadata()[index]); }

// After a plain export gives this, error() has the reason.
constexpr int kFailed = -1;

}  // namespace

EMSCRIPTEN_BINDINGS(decoder) {
  using emscripten::function;
  function("open", open_session);
  function("readTables", read_tables);
  function("error", error);
  function("info", info);
  function("warning", warning);
  function("metadata", metadata);
}

// A call through Embind takes half a microsecond, which shows in the time of a small picture. So
// those that pass only numbers are plain exports. What may not fit 31 bits goes out as a double.
extern "C" {

EMSCRIPTEN_KEEPALIVE double close_decoder(Handle handle) {
  const std::unique_ptr<Session> session(session_at(handle));
  spare_lookups().swap(session->lookups);
  return static_cast<double>(session->decoder.peak_memory());
}

EMSCRIPTEN_KEEPALIVE double extend_input(Handle handle, size_t count) {
  const auto added = decoder_at(handle).extend_input(count);
  return added.ok() ? address_of(added.value().data()) : 0;
}

EMSCRIPTEN_KEEPALIVE void close_input(Handle handle) { decoder_at(handle).close_input(); }

EMSCRIPTEN_KEEPALIVE int advance(Handle handle) {
  const Result<Progress> progress = decoder_at(handle).advance();
  return progress.ok() ? static_cast<int>(progress.value()) : kFailed;
}

EMSCRIPTEN_KEEPALIVE int render(Handle handle) {
  return decoder_at(handle).render().ok() ? 0 : kFailed;
}

EMSCRIPTEN_KEEPALIVE int render_part(Handle handle) {
  const Result<bool> more = decoder_at(handle).render_part();
  return more.ok() ? static_cast<int>(more.value()) : kFailed;
}

EMSCRIPTEN_KEEPALIVE int stage_kind(Handle handle) {
  return static_cast<int>(decoder_at(handle).stage().kind);
}

EMSCRIPTEN_KEEPALIVE double stage_index(Handle handle) { return decoder_at(handle).stage().index; }

EMSCRIPTEN_KEEPALIVE double bytes_consumed(Handle handle) {
  return static_cast<double>(decoder_at(handle).bytes_consumed());
}

EMSCRIPTEN_KEEPALIVE size_t warning_count(Handle handle) {
  return decoder_at(handle).warnings().size();
}

EMSCRIPTEN_KEEPALIVE size_t metadata_count(Handle handle) {
  return decoder_at(handle).metadata().size();
}

}  // extern "C"

}  // namespace stillcodec::bindings
