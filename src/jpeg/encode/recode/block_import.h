// Takes a block of coefficients from the decoder's order to the encoder's, and turns it on the way.
//
// Mirroring a block changes the sign of the cosines of odd frequency along that axis, and
// transposing it transposes its coefficients. Both are exact.
#pragma once

#include <algorithm>
#include "base/orientation.h"
#include "dsp/block.h"
#include "dsp/transpose.h"

namespace stillcodec::jpeg::encode {

class BlockImporter {
 public:
  explicit BlockImporter(Orientation turn) : transposes_(turn.transposes()) {
    for (size_t i = 0; i < 16; ++i) {
      const bool odd_column = turn.mirrors_x() && i % 2 != 0;
      const bool odd_row = turn.mirrors_y() && i >= 8;
      signs_[i] = odd_column != odd_row ? -1 : 1;
    }
  }

  // `to` may start anywhere.
  [[gnu::always_inline]] void import(const dsp::Block& from, int16_t* to) {
    // From the layout in dsp/block.h: four columns of one row, and then of its partner.
    static constexpr std::array<uint8_t, 16> kUnzip{0, 1, 8,  9,  4, 5, 12, 13,
                                                    2, 3, 10, 11, 6, 7, 14, 15};
    constexpr std::array<uint8_t, 8> kRows{0, 4, 2, 6, 1, 3, 5, 7};
    dsp::Vectors8 rows;
#pragma GCC unroll 4
    for (size_t pair = 0; pair < 4; ++pair) {
      const auto half = [&](size_t start) __attribute__((always_inline)) {
        return wasm_i8x16_swizzle(wasm_v128_load(&from.at[start + 8 * pair]),
                                  wasm_v128_load(&kUnzip));
      };
      const v128_t signs = wasm_v128_load(&signs_[pair / 2 * 8]);
      rows[kRows[2 * pair]] = wasm_i16x8_mul(wasm_i64x2_shuffle(half(0), half(32), 0, 2), signs);
      rows[kRows[2 * pair + 1]] =
          wasm_i16x8_mul(wasm_i64x2_shuffle(half(0), half(32), 1, 3), signs);
    }
    // The encoder's blocks are transposed, so a block that is to be transposed is in order now.
    if (!transposes_) dsp::transpose_8x8(rows);
    v128_t most = wasm_i16x8_replace_lane(wasm_i16x8_abs(rows[0]), 0, 0);
#pragma GCC unroll 8
    for (size_t row = 0; row < 8; ++row) {
      wasm_v128_store(to + 8 * row, rows[row]);
      if (row != 0) most = wasm_u16x8_max(most, wasm_i16x8_abs(rows[row]));
    }
    wasm_v128_store(most_ac_.data(), wasm_u16x8_max(most, wasm_v128_load(most_ac_.data())));
    least_dc_ = std::min<int32_t>(least_dc_, from.at[0]);
    most_dc_ = std::max<int32_t>(most_dc_, from.at[0]);
  }

  // The extremes of the blocks so far.
  [[nodiscard]] int32_t least_dc() const { return least_dc_; }
  [[nodiscard]] int32_t most_dc() const { return most_dc_; }
  [[nodiscard]] int32_t most_ac() const {
    return *std::max_element(most_ac_.begin(), most_ac_.end());
  }

 private:
  bool transposes_;
  std::array<int16_t, 16> signs_{};  // For an even row, and for an odd one.
  std::array<uint16_t, 8> most_ac_{};
  int32_t least_dc_ = 0;
  int32_t most_dc_ = 0;
};

}  // namespace stillcodec::jpeg::encode
