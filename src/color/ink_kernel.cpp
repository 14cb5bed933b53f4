// Converts 8-bit CMYK through one table of finished colours, with a node at every 17th level of
// each ink.
//
// A pixel lies in a cell of 16 nodes, and is mixed from five of them: those on the path from the
// cell's lowest corner to its highest that takes the inks in the order of their remainders.
#include <algorithm>

#include "color/pixel_kernel.h"

namespace stillcodec::color {
namespace {

constexpr uint32_t kStep = 17;
constexpr uint32_t kNodes = 1 << 16;  // A node's number has four bits for each ink.

class InkKernel final : public PixelKernel {
 public:
  // `exact` converts 8-bit inks to 16-bit RGB.
  InkKernel(const PixelKernel& exact, uint32_t channels) : channels_(channels) {
    constexpr uint32_t kAtOnce = 256;
    for (uint32_t first = 0; first < kNodes; first += kAtOnce) {
      std::array<uint8_t, size_t{4} * kAtOnce> inks{};
      std::array<uint16_t, size_t{3} * kAtOnce> colors{};
      for (uint32_t i = 0; i < inks.size(); ++i) {
        inks[i] = static_cast<uint8_t>(((first + i / 4) >> 4 * (i % 4) & 15) * kStep);
      }
      exact.convert(inks.data(), reinterpret_cast<uint8_t*>(colors.data()), kAtOnce);
      for (uint32_t i = 0; i < inks.size(); ++i) {
        const uint32_t value = i % 4 == 3 ? UINT16_MAX : colors[i - i / 4];
        // The weights add up to kStep, and leave a level in the upper byte.
        nodes_[first + i / 4][i % 4] =
            static_cast<uint16_t>((value * 256 + 257 * kStep / 2) / (257 * kStep));
      }
    }
  }

  void convert(const uint8_t* in, uint8_t* out, uint32_t count) const override {
    // Four pixels at a time, by way of a copy if there are fewer or they have no alpha.
    const size_t direct = channels_ == 4 ? count - count % 4 : 0;
    convert_fours(in, out, direct);
    for (size_t done = direct; done < count; done += kBatch) {
      std::array<uint8_t, 4 * kBatch> pixels{};
      const size_t some = std::min(kBatch, count - done);
      std::memcpy(pixels.data(), in + 4 * done, 4 * some);
      convert_fours(pixels.data(), pixels.data(), some);
      for (size_t i = 0; i < some; ++i) {
        for (size_t c = 0; c < channels_; ++c) out[(done + i) * channels_ + c] = pixels[4 * i + c];
      }
    }
  }

 private:
  static constexpr size_t kBatch = 64;

  // For each of four pixels, the five nodes of its path and their weights.
  struct alignas(16) Paths {
    std::array<std::array<uint32_t, 4>, 5> nodes;
    std::array<std::array<uint16_t, 8>, 5> weights;  // In the even places.
  };

  [[gnu::always_inline]] static void find_paths(v128_t pixels, Paths& paths) {
    // An ink's key has its remainder in the upper half, and its stride in the lower.
    std::array<v128_t, 4> keys{};
    v128_t node = wasm_i32x4_splat(0);
#pragma GCC unroll 4
    for (uint32_t ink = 0; ink < 4; ++ink) {
      const v128_t level = wasm_v128_and(wasm_u32x4_shr(pixels, 8 * ink), splat_words<255>());
      // This is level / 17, except that 255 belongs to the cell below it.
      const v128_t cell = wasm_i16x8_min(
          wasm_u16x8_shr(wasm_i16x8_mul(level, splat_words<241>()), 12), splat_words<14>());
      const v128_t remainder = wasm_i16x8_sub(level, wasm_i16x8_mul(cell, splat_words<kStep>()));
      node = wasm_i32x4_add(node, wasm_i32x4_shl(cell, 4 * ink));
      keys[ink] =
          wasm_v128_or(wasm_i32x4_shl(remainder, 16), wasm_i32x4_shl(splat_words<1>(), 4 * ink));
    }
    const auto order = [&](size_t a, size_t b) __attribute__((always_inline)) {
      keys[b] = wasm_i32x4_min(std::exchange(keys[a], wasm_i32x4_max(keys[a], keys[b])), keys[b]);
    };
    order(0, 1);
    order(2, 3);
    order(0, 2);
    order(1, 3);
    order(1, 2);
    v128_t left = splat_words<kStep>();
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; ++i) {
      const v128_t remainder = wasm_u32x4_shr(keys[i], 16);
      wasm_v128_store(&paths.nodes[i], node);
      wasm_v128_store(&paths.weights[i], wasm_i32x4_sub(std::exchange(left, remainder), remainder));
      node = wasm_i32x4_add(node, wasm_v128_and(keys[i], splat_words<0xFFFF>()));
    }
    wasm_v128_store(&paths.nodes[4], node);
    wasm_v128_store(&paths.weights[4], left);
  }

  // Rounds `count` up to a multiple of four.
  [[gnu::noinline]] void convert_fours(const uint8_t* in, uint8_t* out, size_t count) const {
    for (size_t at = 0; at < 4 * count; at += 16) {
      Paths paths;
      find_paths(wasm_v128_load(in + at), paths);
      const auto mix = [&](size_t pixel) __attribute__((always_inline)) {
        v128_t sum = splat_constant<128>();
#pragma GCC unroll 5
        for (size_t i = 0; i < 5; ++i) {
          const v128_t node = wasm_v128_load64_zero(&nodes_[paths.nodes[i][pixel]]);
          sum = wasm_i16x8_add(
              sum, wasm_i16x8_mul(node, wasm_v128_load16_splat(&paths.weights[i][2 * pixel])));
        }
        return wasm_u16x8_shr(sum, 8);
      };
      wasm_v128_store(out + at, wasm_u8x16_narrow_i16x8(wasm_i64x2_shuffle(mix(0), mix(1), 0, 2),
                                                        wasm_i64x2_shuffle(mix(2), mix(3), 0, 2)));
    }
  }

  std::array<std::array<uint16_t, 4>, kNodes> nodes_{};  // RGBA
  uint32_t channels_;
};

}  // namespace

Status create_ink_kernel(MemoryBudget& memory, const ColorJob& job, const Pipeline& pipeline,
                         KernelOwner& kernel) {
  ColorJob precise = job;
  precise.to = {3, 16};
  KernelOwner exact;
  STILLCODEC_TRY(create_general_kernel(memory, precise, pipeline, exact));
  return create<InkKernel>(kernel, *exact, job.to.channels);
}

}  // namespace stillcodec::color
