#include "jpeg/encode/samples/reducer.h"

#include <algorithm>
#include <array>

#include "base/simd.h"

namespace stillcodec::jpeg::encode {
namespace {

// Result n is made from pixels 2n - 3 to 2n + 4.
constexpr uint32_t kTaps = 8;
constexpr uint32_t kBefore = 3;
constexpr uint32_t kAfter = 4;

// The weights add up to 256 and their magnitudes to 304, so after the first pass has dropped two
// bits, a 16-bit sample stays within 32 signed bits through the second.
constexpr uint32_t kFirstShift = 2;
constexpr uint32_t kSecondShift = 16 - kFirstShift;

// Loads and stores of this many samples may pass the end of a row.
constexpr size_t kLanes = 4;
using Lanes = int32_t __attribute__((vector_size(16)));

// From the outermost pair of taps inwards.
constexpr std::array<int16_t, 4> kWeights{-3, -9, 29, 111};

[[gnu::always_inline]] inline auto filter(auto tap) {
  const auto pair = [&](size_t i) { return (tap(i) + tap(kTaps - 1 - i)) * int32_t{kWeights[i]}; };
  return pair(0) + pair(1) + pair(2) + pair(3);
}

// Sums of two bytes fit 16 bits, so dot products can weigh them. Gives how many samples it took.
size_t filter_bytes(std::array<const uint8_t*, kTaps> rows, size_t count, int32_t* sums) {
  size_t x = 0;
  for (; x + 8 <= count; x += 8) {
    const auto pair = [&](size_t i) {
      return wasm_i16x8_add(wasm_u16x8_load8x8(rows[i] + x),
                            wasm_u16x8_load8x8(rows[kTaps - 1 - i] + x));
    };
    v128_t low = wasm_i32x4_splat(0);
    v128_t high = low;
    for (size_t i = 0; i < kWeights.size(); i += 2) {
      const v128_t weights = wasm_i32x4_splat(kWeights[i + 1] * 0x10000 + (kWeights[i] & 0xFFFF));
      const v128_t outer = pair(i);
      const v128_t inner = pair(i + 1);
      low = wasm_i32x4_add(
          low, wasm_i32x4_dot_i16x8(wasm_i16x8_shuffle(outer, inner, 0, 8, 1, 9, 2, 10, 3, 11),
                                    weights));
      high = wasm_i32x4_add(
          high, wasm_i32x4_dot_i16x8(wasm_i16x8_shuffle(outer, inner, 4, 12, 5, 13, 6, 14, 7, 15),
                                     weights));
    }
    wasm_v128_store(sums + x, wasm_i32x4_shr(low, kFirstShift));
    wasm_v128_store(sums + x + 4, wasm_i32x4_shr(high, kFirstShift));
  }
  return x;
}

}  // namespace

Status Reducer::start(MemoryBudget& memory, const PixelLayout& input) {
  input_ = input;
  const uint64_t row_bytes = input.row_bytes(input.size.width);
  STILLCODEC_TRY(ring_.resize_uninitialized(memory, row_bytes * kTaps));
  row_bytes_ = static_cast<size_t>(row_bytes);
  STILLCODEC_TRY(
      result_.resize(memory, input.row_bytes(ceil_div(input.size.width, 2)) + 2 * kLanes));
  return sums_.resize(memory, (uint64_t{input.size.width} + kTaps) * input.channels + kLanes);
}

void Reducer::push(const uint8_t* row) {
  std::copy_n(row, row_bytes_, &ring_[pushed_++ % kTaps * row_bytes_]);
}

const uint8_t* Reducer::pop() {
  const uint64_t top = 2 * uint64_t{popped_};
  const uint64_t height = input_.size.height;
  if (top >= height || pushed_ < std::min(top + kAfter + 1, height)) return nullptr;
  if (input_.bit_depth > 8) {
    filter_down<uint16_t>();
    filter_across<uint16_t>();
  } else {
    filter_down<uint8_t>();
    filter_across<uint8_t>();
  }
  ++popped_;
  return result_.data();
}

template <typename Sample>
void Reducer::filter_down() {
  std::array<const Sample*, kTaps> rows{};
  for (uint32_t i = 0; i < kTaps; ++i) {
    const int64_t y = std::clamp<int64_t>(2 * int64_t{popped_} + i - kBefore, 0, pushed_ - 1);
    rows[i] = reinterpret_cast<const Sample*>(&ring_[y % kTaps * row_bytes_]);
  }
  const size_t channels = input_.channels;
  const size_t count = input_.size.width * channels;
  int32_t* __restrict sums = &sums_[kBefore * channels];
  size_t done = 0;
  if constexpr (sizeof(Sample) == 1) done = filter_bytes(rows, count, sums);
  for (size_t x = done; x < count; ++x) {
    sums[x] = filter([&](size_t i) { return int32_t{rows[i][x]}; }) >> kFirstShift;
  }
  for (size_t x = 0; x < kBefore * channels; ++x) *(sums - 1 - x) = *(sums + channels - 1 - x);
  for (size_t x = count; x < count + kAfter * channels; ++x) sums[x] = sums[x - channels];
}

// The channels of a pixel are the lanes of a vector. The next pixel overwrites any to spare.
template <typename Sample>
void Reducer::filter_across() {
  const size_t channels = input_.channels;
  const v128_t top = wasm_i16x8_splat(static_cast<int16_t>((1 << input_.bit_depth) - 1));
  const int32_t* sums = sums_.data();
  auto* out = reinterpret_cast<Sample*>(result_.data());
  for (uint32_t x = ceil_div(input_.size.width, 2); x != 0; --x) {
    for (size_t c = 0; c < channels; c += kLanes) {
      const Lanes sum = filter([&](size_t i) {
        return reinterpret_cast<Lanes>(wasm_v128_load(sums + i * channels + c));
      });
      const auto rounded =
          reinterpret_cast<v128_t>((sum + (1 << (kSecondShift - 1))) >> kSecondShift);
      v128_t samples = wasm_u16x8_min(wasm_u16x8_narrow_i32x4(rounded, rounded), top);
      if constexpr (sizeof(Sample) == 1) samples = wasm_u8x16_narrow_i16x8(samples, samples);
      const int64_t first = wasm_i64x2_extract_lane(samples, 0);
      std::memcpy(out + c, &first, kLanes * sizeof(Sample));
    }
    sums += 2 * channels;
    out += channels;
  }
}

}  // namespace stillcodec::jpeg::encode
