// Conversions between the codec's values and JavaScript's.
#pragma once

#include <emscripten/val.h>

#include <cstdint>
#include <optional>

#include "base/geometry.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/status.h"

namespace stillcodec::bindings {

using emscripten::val;

// { code, message, offset? }
val to_value(const Problem& problem);
// The same, and pixelsLost.
val to_warning(const Problem& warning);
// Undefined for success. npm/error.ts turns anything else into a StillcodecError.
val to_value(const Status& status);

// An index into the heap.
inline uintptr_t address_of(const void* pointer) { return reinterpret_cast<uintptr_t>(pointer); }
// A Uint8Array over the heap, which dies when the heap grows.
val view_of(Bytes bytes);
// A Uint8Array of JavaScript's own.
val copy_of(Bytes bytes);
// Replaces the contents of `buffer` with those of a Uint8Array.
Status copy_into(Buffer<uint8_t>& buffer, MemoryBudget& memory, const val& array);

void set_number(val& object, const char* key, double number);
void set_flag(val& object, const char* key, bool flag);
void set_text(val& object, const char* key, const char* text);

// TypeScript has checked these properties. An absent one gives the fallback, or false.
double number_at(const val& object, const char* key, double fallback = 0);
uint32_t integer_at(const val& object, const char* key, uint32_t fallback = 0);
bool flag_at(const val& object, const char* key);

inline bool has(const val& object, const char* key) { return !object[key].isUndefined(); }

// An integer, an enumerator or a flag. An absent property leaves the target as it is.
template <typename T>
void read_into(T& target, const val& object, const char* key) {
  target = static_cast<T>(integer_at(object, key, static_cast<uint32_t>(target)));
}
inline void read_into(bool& target, const val& object, const char* key) {
  if (has(object, key)) target = flag_at(object, key);
}
template <typename T>
void read_into(std::optional<T>& target, const val& object, const char* key) {
  if (has(object, key)) read_into(target.emplace(), object, key);
}

Size read_size(const val& object);
Rect read_rect(const val& object);
// From the `limits` option, which may be undefined.
Limits read_limits(const val& limits);

}  // namespace stillcodec::bindings
