// The SIMD128 intrinsics: the real ones in WebAssembly, SIMDe's everywhere else.
#pragma once

#if defined(__wasm_simd128__)
#include <wasm_simd128.h>
#elif defined(__wasm__)
#error "stillcodec needs -msimd128"
#else
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/wasm/simd128.h>
#endif
