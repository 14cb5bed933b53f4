// Conversions between the codec's values and JavaScript's.
#pragma once

#include <emscripten/val.h>

#include <cstdint>

#include "base/limits.h"
#include "base/memory.h"
#include "base/status.h"

namespace stillcodec::bindings {

using emscripten::val;

// { code, message, offset? }
val to_value(const Problem& problem);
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

// From the `limits` option, which may be undefined.
Limits read_limits(const val& limits);

}  // namespace stillcodec::bindings
