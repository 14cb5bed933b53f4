// Calls into the script that every decode makes. Embind's own way of calling a method would show in
// the time of a small picture. bindings/decoder/imports.js has their bodies.
#pragma once

#include <emscripten/val.h>

#include <cstddef>
#include <cstdint>

extern "C" {

// A new array of numbers.
emscripten::EM_VAL script_list(const double* numbers, size_t count);

// The methods of an Output (npm/decode/output.ts).
bool script_configure(emscripten::EM_VAL output, uint32_t width, uint32_t height, uint32_t channels,
                      uint32_t bit_depth, bool provisional, const void* planes, size_t plane_count);
bool script_write(emscripten::EM_VAL output, uint32_t x, uint32_t y, uint32_t width,
                  uint32_t height, const void* data, size_t stride, uint32_t plane);
}
