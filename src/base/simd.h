// The SIMD128 intrinsics: the real ones in WebAssembly, SIMDe's everywhere else.
#pragma once

#include <array>
#include <cstdint>

#if defined(__wasm_simd128__)
#include <wasm_simd128.h>
#elif defined(__wasm__)
#error "stillcodec needs -msimd128"
#else
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/wasm/simd128.h>
#endif

namespace stillcodec {

// Reads a vector constant from memory. Given a literal, V8 rebuilds it from two 64-bit halves,
// often inside the loop; `volatile` keeps the compiler from turning the load back into one.
inline v128_t load_constant(const void* aligned) {
  return *static_cast<const volatile v128_t*>(aligned);
}

// 16-bit lanes of kEven and kOdd in turn, read likewise.
template <int16_t kEven, int16_t kOdd = kEven>
v128_t splat_constant() {
  alignas(16) static constexpr std::array<int16_t, 8> kLanes{kEven, kOdd, kEven, kOdd,
                                                             kEven, kOdd, kEven, kOdd};
  return load_constant(&kLanes);
}

// 32-bit lanes of kValue, read likewise.
template <int32_t kValue>
v128_t splat_words() {
  alignas(16) static constexpr std::array<int32_t, 4> kLanes{kValue, kValue, kValue, kValue};
  return load_constant(&kLanes);
}

}  // namespace stillcodec
