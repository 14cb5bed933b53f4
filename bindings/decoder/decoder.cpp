// The Decoder for JavaScript: npm/decode/binding.ts declares what is bound here.
#include <emscripten/bind.h>

#include <new>

#include "bindings/common/fax_options.h"
#include "bindings/common/values.h"
#include "bindings/decoder/info.h"
#include "bindings/decoder/script_sink.h"
#include "image/decoder.h"

namespace stillcodec::bindings {
namespace {

DecodeOptions read_options(const val& given) {
  DecodeOptions options;
  options.output = static_cast<Output>(integer_at(given, "output"));
  options.color_space = static_cast<ColorSpace>(integer_at(given, "colorSpace"));
  options.scale_shift = integer_at(given, "scaleShift");
  if (const val region = given["region"]; !region.isUndefined()) {
    options.region = Rect{integer_at(region, "x"), integer_at(region, "y"),
                          integer_at(region, "width"), integer_at(region, "height")};
  }
  options.idct = static_cast<Idct>(integer_at(given, "idct"));
  options.orient = flag_at(given, "orient");
  options.strict = flag_at(given, "strict");
  options.headers_only = flag_at(given, "headersOnly");
  options.limits = read_limits(given["limits"]);
  return options;
}

FormatOptions read_formats(const val& given) {
  FormatOptions formats;
  if (const val fax = given["fax"]; !fax.isUndefined()) {
    formats.format = Format::fax;
    formats.fax = read_fax_framing(fax);
    formats.fax.width = integer_at(fax, "width");
    formats.fax.height = integer_at(fax, "height");
  }
  if (flag_at(given, "isJbig")) formats.format = Format::jbig;
  formats.jbig.gray_code = !flag_at(given, "binaryPlanes");
  return formats;
}

// The calls that come for every chunk return numbers. After one fails, error() has the reason.
class BoundDecoder {
 public:
  BoundDecoder(const val& options, const val& output)
      : sink_(output), decoder_(read_options(options), sink_, read_formats(options["formats"])) {}

  static BoundDecoder* create(const val& options, const val& output) {
    return new (std::nothrow) BoundDecoder(options, output);
  }

  val read_tables(const val& array) {
    MemoryBudget memory;
    Buffer<uint8_t> tables;
    const Status copied = copy_into(tables, memory, array);
    return copied.ok() ? to_value(decoder_.read_tables(tables.span())) : to_value(copied);
  }

  uintptr_t extend_input(size_t count) {
    const auto added = decoder_.extend_input(count);
    return added.ok() ? address_of(added.value().data()) : 0;
  }
  void close_input() { decoder_.close_input(); }
  int advance() {
    const Result<Progress> progress = decoder_.advance();
    return progress.ok() ? static_cast<int>(progress.value()) : -1;
  }
  int render() { return decoder_.render().ok() ? 0 : -1; }
  val error() { return to_value(decoder_.status()); }

  int stage_kind() { return static_cast<int>(decoder_.stage().kind); }
  double stage_index() { return decoder_.stage().index; }
  double bytes_consumed() { return static_cast<double>(decoder_.bytes_consumed()); }
  double peak_memory() { return static_cast<double>(decoder_.peak_memory()); }

  val info() { return to_value(decoder_.info()); }

  val warning(size_t index) {
    const auto warnings = decoder_.warnings();
    return index < warnings.size() ? to_value(warnings[index]) : val::undefined();
  }

  val metadata(size_t index) {
    if (index >= decoder_.metadata().size()) return val::undefined();
    const Metadata::Item item = decoder_.metadata()[index];
    val object = val::object();
    set_number(object, "kind", static_cast<int>(item.kind));
    set_number(object, "tag", item.tag);
    object.set("data", copy_of(item.bytes));
    return object;
  }

 private:
  ScriptSink sink_;
  Decoder decoder_;
};

}  // namespace

EMSCRIPTEN_BINDINGS(decoder) {
  emscripten::class_<BoundDecoder>("Decoder")
      .function("readTables", &BoundDecoder::read_tables)
      .function("extendInput", &BoundDecoder::extend_input)
      .function("closeInput", &BoundDecoder::close_input)
      .function("advance", &BoundDecoder::advance)
      .function("render", &BoundDecoder::render)
      .function("error", &BoundDecoder::error)
      .function("stageKind", &BoundDecoder::stage_kind)
      .function("stageIndex", &BoundDecoder::stage_index)
      .function("bytesConsumed", &BoundDecoder::bytes_consumed)
      .function("peakMemory", &BoundDecoder::peak_memory)
      .function("info", &BoundDecoder::info)
      .function("warning", &BoundDecoder::warning)
      .function("metadata", &BoundDecoder::metadata);
  emscripten::function("createDecoder", &BoundDecoder::create, emscripten::allow_raw_pointers());
}

}  // namespace stillcodec::bindings
