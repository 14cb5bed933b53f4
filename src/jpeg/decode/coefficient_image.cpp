#include "jpeg/decode/coefficient_image.h"

#include <algorithm>

#include "base/simd.h"
#include "dsp/idct0.h"
#include "jpeg/decode/block_preview.h"
#include "jpeg/syntax/extensions.h"

namespace stillcodec::jpeg {
namespace {

void multiply(const dsp::Block& block, const dsp::Block& steps, dsp::Block& product) {
#pragma GCC unroll 8
  for (size_t i = 0; i < block.at.size(); i += 8) {
    wasm_v128_store(&product.at[i],
                    wasm_i16x8_mul(wasm_v128_load(&block.at[i]), wasm_v128_load(&steps.at[i])));
  }
}

dsp::Block dequantize(const dsp::Block& block, const dsp::Block& steps, uint32_t scale) {
  dsp::Block result;
  for (size_t i = 0; i < result.at.size(); ++i) {
    const int64_t value = dequantize_scaled(block.at[i], static_cast<uint16_t>(steps.at[i]),
                                            i == 0 ? kUnitScale : scale);
    result.at[i] = static_cast<int16_t>(std::clamp<int64_t>(value, INT16_MIN, INT16_MAX));
  }
  return result;
}

std::array<int16_t, 64> transform_by_idct0(const dsp::Block& block, const dsp::Block& steps,
                                           bool differential) {
  std::array<int16_t, 64> values;
  for (size_t i = 0; i < values.size(); ++i) {
    const size_t index = dsp::kBlockIndex[i];
    values[i] = static_cast<int16_t>(std::clamp(block.at[index] * steps.at[index], -2048, 2047));
  }
  dsp::idct0(values.data(), values.data());
  if (differential) return values;
  for (int16_t& value : values) value = static_cast<int16_t>(std::clamp(value + 128, 0, 255));
  return values;
}

}  // namespace

bool CoefficientImage::stop_smoothing() {
  bool smoothed = false;
  for (Component& component : components_) {
    if (BlockPreview::helps(component.low_bit_above) ||
        BlockPreview::helps(component.low_bit_below)) {
      smoothed = true;
      ++component.revision;
    }
    component.low_bit_above = component.low_bit_below = 0;
  }
  return smoothed;
}

Status CoefficientImage::fill(const UnitRun& run, uint8_t* out, size_t stride) {
  transform_with_patches(run, out, stride, header_.precision > 8);
  return {};
}

void CoefficientImage::fill_wide(const UnitRun& run, int16_t* out, size_t stride) const {
  transform_with_patches(run, reinterpret_cast<uint8_t*>(out), stride * sizeof *out, true);
}

void CoefficientImage::transform_with_patches(const UnitRun& run, uint8_t* out, size_t stride,
                                              bool wide) const {
  transform(run, out, stride, wide);
  for (const Patch& patch : components_[run.component].patches)
    draw_patch(patch, run, out, stride, wide);
}

void CoefficientImage::draw_patch(const Patch& patch, const UnitRun& run, uint8_t* out,
                                  size_t stride, bool wide) const {
  constexpr size_t kBlockStride = 64;  // With room for kernels that write whole vectors.
  const uint32_t shift = run.scale_shift;
  const uint32_t unit = unit_size(shift);
  const size_t bytes = wide ? 2 : 1;
  const Rect area{patch.area.x >> shift, patch.area.y >> shift,
                  ceil_div(patch.area.width, 1U << shift),
                  ceil_div(patch.area.height, 1U << shift)};
  const Rect wanted{run.first * unit, run.row * unit, (run.end - run.first) * unit, unit};
  const Rect shared = intersect(area, wanted);
  if (shared.empty()) return;

  alignas(16) std::array<uint8_t, 8 * kBlockStride> samples;
  for (uint32_t row = (shared.y - area.y) / unit; area.y + row * unit < shared.bottom(); ++row) {
    for (uint32_t column = (shared.x - area.x) / unit; area.x + column * unit < shared.right();
         ++column) {
      transform({run.component, shift, patch.first_row + row, column, column + 1}, samples.data(),
                kBlockStride, wide);
      const Rect block{area.x + column * unit, area.y + row * unit, unit, unit};
      const Rect part = intersect(block, shared);
      for (uint32_t y = part.y; y < part.bottom(); ++y) {
        std::copy_n(&samples[(y - block.y) * kBlockStride + (part.x - block.x) * bytes],
                    part.width * bytes,
                    out + (y - wanted.y) * stride + (part.x - wanted.x) * bytes);
      }
    }
  }
}

void CoefficientImage::transform(const UnitRun& run, uint8_t* out, size_t stride, bool wide) const {
  const auto& [plane, patches, steps, low_bit_above, low_bit_below, frontier, revision] =
      components_[run.component];
  Output output{{header_.precision, unit_size(run.scale_shift), header_.type.differential},
                out,
                stride,
                wide};
  if (run.row >= plane.blocks.reached()) {
    const dsp::Block grey{};
    for (uint32_t x = run.first; x < run.end; ++x) transform_blocks({&grey, 1}, steps, output);
    return;
  }

  const dsp::Block* blocks = plane.blocks.row(run.row);
  const int32_t low_bit = output.shape.size == 1 || !patches.empty() ? 0
                          : run.row < frontier                       ? low_bit_above
                                                                     : low_bit_below;
  const uint8_t* scales = plane.scales.configured() ? plane.scales.row(run.row) : nullptr;
  if (!BlockPreview::helps(low_bit) && scales == nullptr) {
    transform_blocks({blocks + run.first, blocks + run.end}, steps, output);
    return;
  }

  // Blocks that need more than their quantization table are dequantized ahead, a batch at a time.
  const Size size = header_.component_size(run.component);
  const Size extent{ceil_div(size.width, 8),
                    std::min(ceil_div(size.height, 8), plane.blocks.reached())};
  std::optional<BlockPreview> preview;
  if (BlockPreview::helps(low_bit)) preview.emplace(plane, extent, run.row, low_bit);
  const uint64_t* nonzero = preview ? plane.nonzero.row(run.row) : nullptr;
  std::array<dsp::Block, BlockPreview::kMaxBatch> batch;
  for (uint32_t x = run.first; x < run.end;) {
    const auto part = std::span(batch).first(std::min<size_t>(batch.size(), run.end - x));
    if (preview) preview->guess(x, part);
    for (dsp::Block& block : part) {
      const uint32_t column = x++;
      if (preview && nonzero[column] == 0) continue;
      if (scales != nullptr && scales[column] != 0) {
        block =
            dequantize(blocks[column], steps, quantizer_scale(plane.scale_table, scales[column]));
      } else {
        multiply(blocks[column], steps, block);
      }
    }
    transform_blocks(part, dsp::kUnitSteps, output);
  }
}

// Moves the output on past the blocks.
void CoefficientImage::transform_blocks(std::span<const dsp::Block> blocks, const dsp::Block& steps,
                                        Output& output) const {
  const auto& [shape, start, stride, wide] = output;
  auto* wide_start = reinterpret_cast<int16_t*>(start);
  if (idct_ == Idct::idct0 && shape.precision == 8 && shape.size == 8) {
    for (size_t n = 0; n < blocks.size(); ++n) {
      const auto values = transform_by_idct0(blocks[n], steps, shape.differential);
      for (size_t y = 0; y < 8; ++y) {
        if (wide) {
          std::copy_n(&values[8 * y], 8, wide_start + y * stride / 2 + 8 * n);
        } else {
          std::copy_n(&values[8 * y], 8, start + y * stride + 8 * n);
        }
      }
    }
  } else if (wide) {
    dsp::idct(blocks, steps, shape, wide_start, stride / 2);
  } else {
    dsp::idct(blocks, steps, shape, start, stride);
  }
  output.samples += blocks.size() * shape.size * (wide ? 2 : 1);
}

}  // namespace stillcodec::jpeg
