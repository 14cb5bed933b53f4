#include "bindings/common/values.h"

#include <algorithm>

namespace stillcodec::bindings {

val to_value(const Problem& problem) {
  val object = val::object();
  set_text(object, "code", name_of(problem.code));
  set_text(object, "message", problem.text.data());
  if (problem.offset != kNoOffset) {
    set_number(object, "offset", static_cast<double>(problem.offset));
  }
  return object;
}

val to_warning(const Problem& warning) {
  val object = to_value(warning);
  set_flag(object, "pixelsLost", !warning.harmless);
  return object;
}

val to_value(const Status& status) {
  return status.ok() ? val::undefined() : to_value(status.problem());
}

val view_of(Bytes bytes) { return val(emscripten::typed_memory_view(bytes.size(), bytes.data())); }

val copy_of(Bytes bytes) { return view_of(bytes).call<val>("slice"); }

Status copy_into(Buffer<uint8_t>& buffer, MemoryBudget& memory, const val& array) {
  const auto length = static_cast<uint64_t>(number_at(array, "length"));
  STILLCODEC_TRY(buffer.resize_uninitialized(memory, length));
  view_of(buffer.span()).call<void>("set", array);
  return {};
}

void set_number(val& object, const char* key, double number) { object.set(key, number); }
void set_flag(val& object, const char* key, bool flag) { object.set(key, flag); }
void set_text(val& object, const char* key, const char* text) { object.set(key, val(text)); }

double number_at(const val& object, const char* key, double fallback) {
  const val property = object[key];
  return property.isUndefined() ? fallback : property.as<double>();
}

uint32_t integer_at(const val& object, const char* key, uint32_t fallback) {
  return static_cast<uint32_t>(number_at(object, key, fallback));
}

bool flag_at(const val& object, const char* key) { return object[key].isTrue(); }

Size read_size(const val& object) {
  return {integer_at(object, "width"), integer_at(object, "height")};
}

Rect read_rect(const val& object) {
  const Size size = read_size(object);
  return {integer_at(object, "x"), integer_at(object, "y"), size.width, size.height};
}

Limits read_limits(const val& limits) {
  Limits result;
  if (limits.isUndefined()) return result;
  const auto read = [&](const char* key, uint64_t& limit) {
    constexpr double kNoLimit = 0x1p62;  // Stands for Infinity.
    const double value = number_at(limits, key, static_cast<double>(limit));
    limit = static_cast<uint64_t>(std::min(value, kNoLimit));
  };
  read("maxPixels", result.max_pixels);
  read("maxMemory", result.max_memory);
  read("maxScans", result.max_scans);
  read("maxMetadata", result.max_metadata);
  read("maxSamples", result.max_samples);
  read("maxDirectories", result.max_directories);
  return result;
}

}  // namespace stillcodec::bindings
