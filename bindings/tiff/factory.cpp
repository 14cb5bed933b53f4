// Makes TIFF decoders whose Deflate is the script's (npm/tiff/inflate.ts).
#include <emscripten/bind.h>

#include "bindings/common/values.h"
#include "image/tiff_factory.h"
#include "tiff/decode/decoder.h"

namespace stillcodec {
namespace {

using emscripten::val;

val& inflater() {
  static val object = val::undefined();
  return object;
}

void set_inflater(const val& object) { inflater() = object; }

// The script answers with the length, or with its complement if the data is damaged.
tiff::Expansion inflate(Bytes in, std::span<uint8_t> out) {
  const int answer = inflater().call<int>("inflate", bindings::view_of(in), bindings::view_of(out));
  return {static_cast<size_t>(answer < 0 ? ~answer : answer), answer < 0};
}

}  // namespace

Status create_tiff_decoder(DecodeContext& context, const tiff::DecodeOptions& options,
                           std::unique_ptr<FormatDecoder>& decoder) {
  const tiff::DecodeOptions chosen{options.page, inflater().isUndefined() ? nullptr : inflate};
  return create<tiff::Decoder>(decoder, context, chosen);
}

EMSCRIPTEN_BINDINGS(inflater) { emscripten::function("setInflater", set_inflater); }

}  // namespace stillcodec
