// All sums are at most 16 * 4095, which fits an unsigned 16-bit lane.
#include "dsp/upsample.h"

#include "base/simd.h"

namespace stillcodec::dsp {
namespace {

v128_t load_eight(const uint8_t* samples) { return wasm_u16x8_load8x8(samples); }
v128_t load_eight(const uint16_t* samples) { return wasm_v128_load(samples); }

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

void store_eight(uint8_t* out, v128_t samples) {
  wasm_v128_store64_lane(out, wasm_u8x16_narrow_i16x8(samples, samples), 0);
}
void store_eight(uint16_t* out, v128_t samples) { wasm_v128_store(out, samples); }

void store_alternately(uint8_t* out, v128_t left, v128_t right) {
  wasm_v128_store(out, wasm_v128_or(left, wasm_i16x8_shl(right, 8)));
}
void store_alternately(uint16_t* out, v128_t left, v128_t right) {
  wasm_v128_store(out, wasm_i16x8_shuffle(left, right, 0, 8, 1, 9, 2, 10, 3, 11));
  wasm_v128_store(out + 8, wasm_i16x8_shuffle(left, right, 4, 12, 5, 13, 6, 14, 7, 15));
}

template <typename Sample>
[[gnu::always_inline]] inline void double_row(auto load, size_t count, v128_t left_bias,
                                              v128_t right_bias, uint32_t shift, Sample* out) {
  RowDoubler doubler(load, splat_constant<3>());
  for (ptrdiff_t i = 0; i < static_cast<ptrdiff_t>(count); i += 8) {
    const auto [left, right] = doubler.at(i);
    store_alternately(out + 2 * i, wasm_u16x8_shr(wasm_i16x8_add(left, left_bias), shift),
                      wasm_u16x8_shr(wasm_i16x8_add(right, right_bias), shift));
  }
}

}  // namespace

template <typename Sample>
[[gnu::noinline]] void upsample_horizontal(const Sample* row, size_t count, Sample* out) {
  double_row([&](ptrdiff_t i) { return load_eight(row + i); }, count, splat_constant<1>(),
             splat_constant<2>(), 2, out);
}

template <typename Sample>
[[gnu::noinline]] void upsample_vertical(const Sample* near, const Sample* far, bool lower,
                                         size_t count, Sample* out) {
  const RowBlend<Sample> blend{near, far, splat_constant<3>()};
  const v128_t bias = wasm_i16x8_splat(lower ? 2 : 1);
  for (size_t i = 0; i < count; i += 8) {
    store_eight(out + i, wasm_u16x8_shr(wasm_i16x8_add(blend(static_cast<ptrdiff_t>(i)), bias), 2));
  }
}

template <typename Sample>
[[gnu::noinline]] void upsample_both(const Sample* near, const Sample* far, size_t count,
                                     Sample* out) {
  double_row(RowBlend<Sample>{near, far, splat_constant<3>()}, count, splat_constant<8>(),
             splat_constant<7>(), 4, out);
}

template void upsample_horizontal(const uint8_t*, size_t, uint8_t*);
template void upsample_horizontal(const uint16_t*, size_t, uint16_t*);
template void upsample_vertical(const uint8_t*, const uint8_t*, bool, size_t, uint8_t*);
template void upsample_vertical(const uint16_t*, const uint16_t*, bool, size_t, uint16_t*);
template void upsample_both(const uint8_t*, const uint8_t*, size_t, uint8_t*);
template void upsample_both(const uint16_t*, const uint16_t*, size_t, uint16_t*);

}  // namespace stillcodec::dsp
