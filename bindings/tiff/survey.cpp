// tiff::Survey for JavaScript: npm/tiled/tiff-survey.ts declares what is bound here.
#include "tiff/decode/survey.h"

#include <emscripten/bind.h>

#include "bindings/common/values.h"
#include "bindings/decoder/info.h"

namespace stillcodec::bindings {
namespace {

using Handle = uintptr_t;

tiff::Survey& survey_at(Handle handle) { return *reinterpret_cast<tiff::Survey*>(handle); }

Handle open_survey(const val& options) {
  return address_of(new (std::nothrow)
                        tiff::Survey(read_limits(options["limits"]), integer_at(options, "page")));
}

void close_survey(Handle handle) { delete &survey_at(handle); }

val add_bytes(Handle handle, double offset, const val& array, bool is_end) {
  tiff::Survey& survey = survey_at(handle);
  Buffer<uint8_t> bytes;
  const Status copied = copy_into(bytes, survey.memory(), array);
  if (!copied.ok()) return to_value(copied);
  if (is_end) survey.file().end_at(static_cast<uint64_t>(offset) + bytes.size());
  return to_value(survey.file().add(static_cast<uint64_t>(offset), bytes.span()));
}

void set_range(val& object, tiff::Range range) {
  set_number(object, "offset", static_cast<double>(range.offset));
  set_number(object, "length", static_cast<double>(range.length));
}

// Whatever else the answer holds, `wanted` overrules it.
val answer(tiff::Survey& survey, const Status& status, val result) {
  result.set("failure", to_value(status));
  if (survey.file().is_waiting()) {
    val wanted = val::object();
    set_range(wanted, survey.file().wanted());
    set_number(wanted, "readAhead", survey.read_ahead());
    result.set("wanted", wanted);
  }
  survey.file().stop_waiting();
  return result;
}

Status describe_levels(tiff::Survey& survey, val levels) {
  for (size_t index = 0; index < survey.levels().size(); ++index) {
    const tiff::Layout& layout = survey.levels()[index];
    ByteWriter head(survey.memory());
    STILLCODEC_TRY(survey.write_head(index, head));
    val level = val::object();
    set_number(level, "width", layout.size.width);
    set_number(level, "height", layout.size.height);
    set_number(level, "chunkWidth", layout.chunk.width);
    set_number(level, "chunkHeight", layout.chunk.height);
    set_number(level, "planes", layout.planes());
    level.set("head", copy_of(head.pending()));
    levels.set(index, level);
  }
  return {};
}

val read_survey(Handle handle, val result) {
  tiff::Survey& survey = survey_at(handle);
  const Status status = survey.open();
  if (!status.ok() || survey.file().is_waiting()) return answer(survey, status, result);
  result.set("info", to_value(survey.info()));
  result.set("fault", to_value(survey.take_fault()));
  for (size_t index = 0; index < survey.metadata().size(); ++index) {
    result["metadata"].set(index, to_value(survey.metadata()[index]));
  }
  return answer(survey, describe_levels(survey, result["levels"]), result);
}

val describe_page(Handle handle, uint32_t page) {
  ImageInfo info;
  const Status status = survey_at(handle).describe_page(page, info);
  val result = val::object();
  result.set("info", to_value(info));
  return answer(survey_at(handle), status, result);
}

val locate_chunk(Handle handle, size_t level, uint32_t index) {
  tiff::Survey& survey = survey_at(handle);
  const auto place = tiff::ChunkPlace::find(survey.file(), survey.levels()[level], index);
  val result = val::object();
  set_range(result, place.range);
  set_number(result, "state", static_cast<int>(place.state));
  return answer(survey, {}, result);
}

}  // namespace

EMSCRIPTEN_BINDINGS(survey) {
  using emscripten::function;
  function("openSurvey", open_survey);
  function("closeSurvey", close_survey);
  function("addToSurvey", add_bytes);
  function("readSurvey", read_survey);
  function("describePage", describe_page);
  function("locateChunk", locate_chunk);
}

}  // namespace stillcodec::bindings
