// The triangle filter along a row, eight samples at a time, for upsampling and for colour
// conversion. All sums are at most 16 * 4095, which fits an unsigned 16-bit lane.
#pragma once

#include <cstddef>
#include <cstdint>

#include "base/simd.h"

namespace stillcodec::dsp {

inline v128_t load_eight(const uint8_t* samples) { return wasm_u16x8_load8x8(samples); }
inline v128_t load_eight(const uint16_t* samples) { return wasm_v128_load(samples); }

// The filter across rows. Its values are four times the samples'.
template <typename Sample>
struct RowBlend {
  const Sample* near;
  const Sample* far;
  v128_t three;

  v128_t operator()(ptrdiff_t i) const {
    return wasm_i16x8_add(wasm_i16x8_mul(load_eight(near + i), three), load_eight(far + i));
  }
};

// `Load` gives the eight values from an index on.
template <typename Load>
class RowDoubler {
 public:
  // For the left and the right half of each sample: four times the value.
  struct Sums {
    v128_t left;
    v128_t right;
  };

  [[gnu::always_inline]] RowDoubler(Load load, v128_t three)
      : load_(load),
        three_(three),
        previous_(wasm_i16x8_shuffle(load(-1), load(-1), 0, 0, 0, 0, 0, 0, 0, 0)),
        current_(load(0)) {}

  // `i` goes 0, 8, 16 and so on.
  [[gnu::always_inline]] Sums at(ptrdiff_t i) {
    const v128_t next = load_(i + 8);
    const v128_t near = wasm_i16x8_mul(current_, three_);
    const v128_t before = wasm_i16x8_shuffle(previous_, current_, 7, 8, 9, 10, 11, 12, 13, 14);
    const v128_t after = wasm_i16x8_shuffle(current_, next, 1, 2, 3, 4, 5, 6, 7, 8);
    previous_ = current_;
    current_ = next;
    return {wasm_i16x8_add(near, before), wasm_i16x8_add(near, after)};
  }

 private:
  Load load_;
  v128_t three_;
  v128_t previous_;
  v128_t current_;
};

}  // namespace stillcodec::dsp
