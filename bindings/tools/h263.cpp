// H.263 Annex W for npm/h263.
#include <emscripten/bind.h>

#include <array>

#include "bindings/common/operation.h"
#include "dsp/idct0.h"
#include "h263/insertion.h"

namespace stillcodec::bindings {
namespace {

// Blocks pass through here in batches that stay in the processor's cache.
std::span<int16_t> batch() {
  alignas(16) static std::array<int16_t, 64 * 128> values;
  return values;
}

val batch_view() { return val(emscripten::typed_memory_view(batch().size(), batch().data())); }

void transform_batch(bool inverse, bool simd, size_t count) {
  const auto transform =
      inverse ? (simd ? dsp::idct0 : dsp::idct0_scalar) : (simd ? dsp::fdct0 : dsp::fdct0_scalar);
  for (size_t at = 0; at < count; at += 64) transform(&batch()[at], &batch()[at]);
}

void report(const h263::SupplementReader& reader, const Workspace& work, val& result) {
  val supplements = val::array();
  for (size_t i = 0; i < reader.size(); ++i) {
    const auto [supplement, picture, offset] = reader[i];
    val item = val::object();
    set_number(item, "ftype", supplement.function);
    set_number(item, "mtype", supplement.type);
    set_number(item, "ebit", supplement.ebit);
    set_number(item, "picture", picture);
    set_number(item, "offset", static_cast<double>(offset));
    item.set("data", copy_of(supplement.data));
    supplements.call<void>("push", item);
  }
  val warnings = val::array();
  for (const Problem& warning : work.diagnostics.warnings()) {
    warnings.call<void>("push", to_warning(warning));
  }
  result.set("supplements", supplements);
  result.set("warnings", warnings);
}

Status parse_psupp(Workspace& work, const val& /*unused*/, val& result) {
  h263::SupplementReader reader(work.memory, work.diagnostics);
  STILLCODEC_TRY(reader.read(work.input.span(), {}));
  STILLCODEC_TRY(reader.finish());
  report(reader, work, result);
  return {};
}

// The data of the supplements lies end to end in the input.
Status build_psupp(Workspace& work, const val& request, val& result) {
  const val supplements = request["supplements"];
  Bytes rest = work.input.span();
  for (uint32_t i = 0; i < integer_at(supplements, "length"); ++i) {
    const val item = supplements[i];
    const auto field = [&](const char* key) { return static_cast<uint8_t>(integer_at(item, key)); };
    const Bytes data = rest.first(integer_at(item["data"], "length"));
    rest = rest.subspan(data.size());
    STILLCODEC_TRY(
        h263::write_supplement({field("ftype"), field("mtype"), field("ebit"), data}, work.output));
  }
  if (flag_at(request, "isWhole")) STILLCODEC_TRY(h263::finish_psupp(work.output));
  result.set("bytes", copy_of(work.output.pending()));
  return {};
}

Status read_stream(Workspace& work, const val& /*unused*/, val& result) {
  h263::StreamReader reader(work.memory, work.diagnostics);
  STILLCODEC_TRY(reader.read(work.input.span()));
  val pictures = val::array();
  for (size_t i = 0; i < reader.pictures().size(); ++i) {
    const h263::Picture& picture = reader.pictures()[i];
    val item = val::object();
    set_number(item, "offset", picture.offset);
    set_number(item, "temporalReference", picture.temporal_reference);
    set_number(item, "type", static_cast<uint8_t>(picture.type));
    set_number(item, "headerBits", picture.header_bits);
    set_number(item, "etrBit", picture.extended_reference_bit);
    set_number(item, "layer", picture.layer);
    set_number(item, "referenceLayer", picture.reference_layer);
    set_number(item, "unreadBefore", reader.around(i).unread_before);
    pictures.call<void>("push", item);
  }
  result.set("pictures", pictures);
  report(reader.supplements(), work, result);
  return {};
}

// The input is the stream, and then the PSUPP of each insertion.
Status insert_psupp(Workspace& work, const val& request, val& result) {
  const Bytes stream = work.input.span().first(integer_at(request, "streamLength"));
  Bytes rest = work.input.span().subspan(stream.size());
  const val list = request["insertions"];
  Buffer<h263::Insertion> insertions;
  for (uint32_t i = 0; i < integer_at(list, "length"); ++i) {
    const Bytes psupp = rest.first(integer_at(list[i]["psupp"], "length"));
    rest = rest.subspan(psupp.size());
    STILLCODEC_TRY(insertions.push_back(work.memory, {integer_at(list[i], "picture"), psupp}));
  }
  h263::StreamReader reader(work.memory, work.diagnostics);
  STILLCODEC_TRY(reader.read(stream));
  STILLCODEC_TRY(h263::insert_psupp(stream, reader, insertions.span(), work.memory, work.output));
  result.set("bytes", copy_of(work.output.pending()));
  return {};
}

}  // namespace

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables)
EMSCRIPTEN_BINDINGS(h263) {
  emscripten::function("batch", batch_view);
  emscripten::function("transformBatch", transform_batch);
  emscripten::function("parsePsupp", perform<parse_psupp>);
  emscripten::function("buildPsupp", perform<build_psupp>);
  emscripten::function("readH263", perform<read_stream>);
  emscripten::function("insertPsupp", perform<insert_psupp>);
}

}  // namespace stillcodec::bindings
