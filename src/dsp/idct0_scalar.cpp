// IDCT 0 and its FDCT, one value at a time: the reference for the SIMD128 kernels.
#include <algorithm>
#include <cstddef>

#include "dsp/idct0.h"
#include "dsp/idct0_flow.h"

namespace stillcodec::dsp {
namespace {

using namespace idct0_flow;  // NOLINT(google-build-using-namespace): this file implements it.

struct Register {
  int16_t value;

  static Register wrap(int64_t number) { return {static_cast<int16_t>(number)}; }
  Register operator+(Register other) const { return wrap(value + other.value); }
  Register operator-(Register other) const { return wrap(value - other.value); }

  template <int32_t kX, int32_t kY>
  static Register weigh(Register x, Register y) {
    return wrap((int64_t{kX} * x.value + int64_t{kY} * y.value + kRounding) >> 16);
  }
  static Register times_root2(Register x) {
    const auto product = static_cast<int32_t>(int64_t{kRoot2} * x.value);
    return wrap((std::min(product, INT32_MAX - kRounding) + kRounding) >> 16);
  }
  static Pair<Register> halves(Register x, Register y) {
    const int biased = x.value - (y.value < 0 ? 1 : 0);
    return {wrap((biased + y.value) >> 1), wrap((biased - y.value) >> 1)};
  }
};

int16_t descale(Register x, Descaling descaling) {
  const int rounded = std::min(x.value + (1 << (descaling.shift - 1)), INT16_MAX);
  return static_cast<int16_t>(
      std::clamp(rounded >> descaling.shift, -descaling.limit, descaling.limit - 1));
}

template <auto kAlongRows, auto kAlongColumns>
void transform(const int16_t* input, int input_shift, Descaling descaling, int16_t* output) {
  std::array<Line<Register>, 8> columns;
  for (size_t y = 0; y < 8; ++y) {
    Line<Register> row;
    for (size_t x = 0; x < 8; ++x) row[x] = Register::wrap(input[8 * y + x] << input_shift);
    row = kAlongRows(row);
    for (size_t x = 0; x < 8; ++x) columns[x][y] = row[x];
  }
  for (size_t x = 0; x < 8; ++x) {
    const Line<Register> column = kAlongColumns(columns[x]);
    for (size_t y = 0; y < 8; ++y) output[8 * y + x] = descale(column[y], descaling);
  }
}

}  // namespace

void idct0_scalar(const int16_t* input, int16_t* output) {
  transform<inverse<2, Register>, inverse<1, Register>>(input, kInverseInputShift,
                                                        kInverseDescaling, output);
}

void fdct0_scalar(const int16_t* input, int16_t* output) {
  transform<forward<Register>, forward<Register>>(input, 0, kForwardDescaling, output);
}

}  // namespace stillcodec::dsp
