// The Encoder for JavaScript: npm/encode/binding.ts declares what is bound here.
#include "encode/encoder.h"

#include <emscripten/bind.h>

#include <new>

#include "bindings/common/values.h"
#include "bindings/encoder/bilevel_options.h"
#include "bindings/encoder/jpeg_options.h"
#include "bindings/encoder/option_store.h"
#include "bindings/encoder/spiff.h"
#include "bindings/encoder/tiff.h"

namespace stillcodec::bindings {
namespace {

PixelLayout read_layout(const val& given, OptionStore& store) {
  return {read_size(given), integer_at(given, "channels"), integer_at(given, "bitDepth"),
          store.list(given["planes"], read_size)};
}

EncodeOptions read_options(const val& given, const Limits& limits, OptionStore& store) {
  EncodeOptions options;
  read_into(options.format, given, "format");
  if (has(given, "jpeg")) options.jpeg = read_jpeg_options(given["jpeg"], store);
  if (has(given, "jbig")) options.jbig = read_jbig_options(given["jbig"], store);
  if (has(given, "fax")) options.fax = read_fax_options(given["fax"]);
  if (has(given, "spiff")) options.spiff = read_spiff_options(given["spiff"], store);
  if (has(given, "tiff")) options.tiff = read_tiff_options(given["tiff"], store);
  options.jpeg.max_scans = limits.max_scans;
  options.max_bytes = static_cast<uint64_t>(number_at(given, "maxBytes"));
  options.may_exceed_quality = flag_at(given, "mayExceedQuality");
  options.may_end_early = flag_at(given, "mayEndEarly");
  options.spooled = flag_at(given, "spooled");
  return options;
}

class BoundEncoder {
 public:
  explicit BoundEncoder(const Limits& limits) : limits_(limits), encoder_(limits) {}

  static BoundEncoder* create(const val& limits) {
    return new (std::nothrow) BoundEncoder(read_limits(limits));
  }

  val start(const val& layout, const val& options) {
    const PixelLayout pixels = read_layout(layout, store_);
    const EncodeOptions read = read_options(options, limits_, store_);
    return to_value(store_.status().ok() ? encoder_.start(pixels, read) : store_.status());
  }

  val write_tables(const val& layout, const val& options) {
    const PixelLayout pixels = read_layout(layout, store_);
    const EncodeOptions read = read_options(options, limits_, store_);
    if (!store_.status().ok()) return to_value(store_.status());
    return to_value(
        jpeg::encode::write_table_stream(pixels, read.jpeg, encoder_.memory(), encoder_.output()));
  }

  val reserve_input(double size) {
    return to_value(input_.resize_uninitialized(encoder_.memory(), static_cast<uint64_t>(size)));
  }
  uintptr_t input_address() { return address_of(input_.data()); }

  val write_rows(size_t size, uint32_t count) {
    return to_value(encoder_.write_rows(input_.span().first(size), count));
  }
  // After a failure, finish() has the reason.
  bool finish_part() {
    const Result<bool> more = encoder_.finish_part();
    return more.ok() && more.value();
  }
  val finish() { return to_value(encoder_.finish()); }

  val take_output() {
    val bytes = copy_of(encoder_.output().pending());
    encoder_.output().drain();
    return bytes;
  }

  val add_omitted_tiles(const val& array) {
    const auto lengths =
        store_.list(array, [](const val& length) { return length.as<uint32_t>(); });
    return to_value(store_.status().ok() ? encoder_.add_omitted_tiles(lengths) : store_.status());
  }

  val file_order() {
    val pieces = val::array();
    for (const auto& [offset, length] : encoder_.file_order()) {
      val piece = val::object();
      if (offset != kNoOffset) set_number(piece, "offset", static_cast<double>(offset));
      set_number(piece, "length", static_cast<double>(length));
      pieces.call<void>("push", piece);
    }
    return pieces;
  }

 private:
  Limits limits_;
  OptionStore store_;
  Encoder encoder_;
  Buffer<uint8_t> input_;
};

}  // namespace

EMSCRIPTEN_BINDINGS(encoder) {
  emscripten::class_<BoundEncoder>("Encoder")
      .function("start", &BoundEncoder::start)
      .function("writeTables", &BoundEncoder::write_tables)
      .function("reserveInput", &BoundEncoder::reserve_input)
      .function("inputAddress", &BoundEncoder::input_address)
      .function("writeRows", &BoundEncoder::write_rows)
      .function("addOmittedTiles", &BoundEncoder::add_omitted_tiles)
      .function("finishPart", &BoundEncoder::finish_part)
      .function("finish", &BoundEncoder::finish)
      .function("takeOutput", &BoundEncoder::take_output)
      .function("fileOrder", &BoundEncoder::file_order);
  emscripten::function("createEncoder", &BoundEncoder::create, emscripten::allow_raw_pointers());
}

}  // namespace stillcodec::bindings
