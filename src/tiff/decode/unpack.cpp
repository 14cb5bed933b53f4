#include "tiff/decode/unpack.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace stillcodec::tiff {
namespace {

// With the sums in registers, no sample waits for the store of the one before.
template <typename Sample, size_t kChannels>
void accumulate(Sample* samples, size_t count) {
  std::array<uint32_t, kChannels> sums{};
  for (const Sample* end = samples + count; samples != end; samples += kChannels) {
    for (size_t c = 0; c < kChannels; ++c) samples[c] = static_cast<Sample>(sums[c] += samples[c]);
  }
}

template <typename Sample>
void accumulate(Sample* samples, size_t count, uint32_t channels, uint32_t bits) {
  const bool wraps = bits == 8 * sizeof(Sample);
  if (wraps && channels == 1) return accumulate<Sample, 1>(samples, count);
  if (wraps && channels == 3) return accumulate<Sample, 3>(samples, count);
  if (wraps && channels == 4) return accumulate<Sample, 4>(samples, count);
  for (size_t i = channels; i < count; ++i) {
    samples[i] = static_cast<Sample>((samples[i] + samples[i - channels]) & ((1U << bits) - 1));
  }
}

}  // namespace

Expansion expand_packbits(Bytes in, std::span<uint8_t> out) {
  constexpr uint32_t kNoOperation = 128;
  size_t written = 0;
  while (in.size() >= 2 && written < out.size()) {
    const uint32_t code = in[0];
    in = in.subspan(1);
    if (code == kNoOperation) continue;
    const bool repeats = code > kNoOperation;
    const size_t taken = repeats ? 1 : std::min<size_t>(code + 1, in.size());
    const size_t count = std::min<size_t>(repeats ? 257 - code : taken, out.size() - written);
    if (repeats) {
      std::memset(&out[written], in[0], count);
    } else {
      std::memcpy(&out[written], in.data(), count);
    }
    written += count;
    in = in.subspan(taken);
  }
  return {written};
}

void unpack_bits(const uint8_t* in, size_t count, uint32_t bits, uint8_t* out) {
  uint32_t held = 0;
  uint32_t held_bits = 0;
  for (size_t i = 0; i < count; ++i) {
    for (; held_bits < bits; held_bits += 8) held = held << 8 | *in++;
    held_bits -= bits;
    const uint32_t sample = held >> held_bits & ((1U << bits) - 1);
    if (bits > 8) {
      reinterpret_cast<uint16_t*>(out)[i] = static_cast<uint16_t>(sample);
    } else {
      out[i] = static_cast<uint8_t>(sample);
    }
  }
}

void swap_bytes(uint8_t* samples, size_t count) {
  for (size_t i = 0; i < count; ++i) std::swap(samples[2 * i], samples[2 * i + 1]);
}

void undo_prediction(uint8_t* samples, size_t count, uint32_t channels, uint32_t bits) {
  if (bits > 8) return accumulate(reinterpret_cast<uint16_t*>(samples), count, channels, bits);
  accumulate(samples, count, channels, bits);
}

void spread_blocks(const uint8_t* blocks, Sampling block, uint32_t y, uint32_t width,
                   uint8_t* out) {
  const size_t lumas = size_t{block.horizontal} * block.vertical;
  for (uint32_t x = 0; x < width; blocks += lumas + 2) {
    for (uint32_t i = 0; i < block.horizontal && x < width; ++i, ++x, out += 3) {
      out[0] = blocks[y * block.horizontal + i];
      out[1] = blocks[lumas];
      out[2] = blocks[lumas + 1];
    }
  }
}

}  // namespace stillcodec::tiff
