// The 64 coefficients of a block, in the order that the IDCT reads fastest.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace stillcodec::dsp {

// Eight vectors: four for columns 0 to 3, then four for columns 4 to 7. Each holds two rows,
// interleaved for i32x4.dot_i16x8_s: 0 and 4, 2 and 6, 1 and 3, 5 and 7. Within a half the columns
// go 0, 2, 1, 3, which pairs the even and the odd ones for the second pass.
// An entropy decoder scatters through a table anyway, so this order costs it nothing.
struct alignas(16) Block {
  std::array<int16_t, 64> at;  // at[0] is DC.
};

// From row * 8 + column to the index in Block::at.
inline constexpr std::array<uint8_t, 64> kBlockIndex = [] {
  constexpr std::array<uint8_t, 8> kOfRow{0, 16, 8, 17, 1, 24, 9, 25};
  constexpr std::array<uint8_t, 8> kOfColumn{0, 4, 2, 6, 32, 36, 34, 38};
  std::array<uint8_t, 64> index{};
  for (size_t i = 0; i < index.size(); ++i) index[i] = kOfRow[i / 8] + kOfColumn[i % 8];
  return index;
}();

// From 64 coefficients or quantizer steps in raster order.
template <typename Value>
constexpr Block to_block(const std::array<Value, 64>& raster) {
  Block block{};
  for (size_t i = 0; i < raster.size(); ++i) {
    block.at[kBlockIndex[i]] = static_cast<int16_t>(raster[i]);
  }
  return block;
}

// The steps for coefficients that are dequantized already.
inline constexpr Block kUnitSteps = [] {
  Block block{};
  for (int16_t& step : block.at) step = 1;
  return block;
}();

}  // namespace stillcodec::dsp
