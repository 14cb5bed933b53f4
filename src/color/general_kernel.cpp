// Converts pixels of any format through the whole pipeline, a batch at a time.
#include <algorithm>

#include "color/curves.h"
#include "color/pixel_kernel.h"
#include "color/target.h"

namespace stillcodec::color {
namespace {

constexpr uint32_t kBatch = 256;  // 4 KiB of colours, which stay in the cache between steps.

// The tone curve is steep near black. With this many points it is followed to 1 in 50,000.
constexpr uint32_t kEncodingPoints = 4097;

v128_t highest_level(PixelFormat format) {
  return wasm_f32x4_splat(static_cast<float>((1U << format.bit_depth) - 1));
}

template <typename Sample, uint32_t kChannels>
void unpack(const uint8_t* bytes, v128_t factor, v128_t offset, std::span<Color> colors) {
  const auto* in = reinterpret_cast<const Sample*>(bytes);
  for (Color& color : colors) {
    v128_t levels = wasm_i32x4_splat(in[0]);
    if constexpr (kChannels == 3) {
      levels = wasm_i32x4_replace_lane(wasm_i32x4_replace_lane(levels, 1, in[1]), 2, in[2]);
    } else if constexpr (kChannels == 4 && sizeof(Sample) == 2) {
      levels = wasm_u32x4_load16x4(in);
    } else if constexpr (kChannels == 4) {
      levels = wasm_u32x4_extend_low_u16x8(wasm_u16x8_extend_low_u8x16(wasm_v128_load32_zero(in)));
    }
    color.store(multiply_add(to_floats(levels), factor, offset));
    in += kChannels;
  }
}

// Leaves the alpha of RGBA as it is. A lone channel takes the green.
template <typename Sample>
void pack(std::span<const Color> colors, PixelFormat format, uint8_t* bytes) {
  auto* out = reinterpret_cast<Sample*>(bytes);
  const v128_t highest = highest_level(format);
  for (const Color& color : colors) {
    const v128_t levels = multiply_add(color.load(), highest, load_constant(&kWholeNumbers));
    if (format.channels == 1) {
      out[0] = static_cast<Sample>(wasm_i32x4_extract_lane(levels, 1));
    } else {
      out[0] = static_cast<Sample>(wasm_i32x4_extract_lane(levels, 0));
      out[1] = static_cast<Sample>(wasm_i32x4_extract_lane(levels, 1));
      out[2] = static_cast<Sample>(wasm_i32x4_extract_lane(levels, 2));
    }
    out += format.channels;
  }
}

class GeneralKernel final : public PixelKernel {
 public:
  GeneralKernel(MemoryBudget& memory, const ColorJob& job, const Pipeline& pipeline)
      : job_(job), pipeline_(pipeline), encoding_(memory) {}

  Status prepare() {
    STILLCODEC_TRY(encoding_.add(kEncodingPoints, [](uint32_t point) {
      return encode_light(static_cast<float>(point) / (kEncodingPoints - 1));
    }));
    encoding_.repeat();
    encoding_.repeat();
    return {};
  }

  void convert(const uint8_t* in, uint8_t* out, uint32_t count) const override {
    std::array<Color, kBatch> batch;
    for (size_t done = 0; done < count; done += kBatch) {
      const auto colors = std::span(batch).first(std::min<size_t>(kBatch, count - done));
      const uint8_t* from = in + done * job_.from.bytes();
      uint8_t* to = out + done * job_.to.bytes();
      job_.from.bit_depth > 8 ? read<uint16_t>(from, colors) : read<uint8_t>(from, colors);
      pipeline_.apply(colors);
      encoding_.apply(colors);
      if (job_.to.channels == 4) write_alpha(from, to, colors.size());
      job_.to.bit_depth > 8 ? pack<uint16_t>(colors, job_.to, to)
                            : pack<uint8_t>(colors, job_.to, to);
    }
  }

 private:
  template <typename Sample>
  void read(const uint8_t* in, std::span<Color> colors) const {
    const uint32_t channels = job_.from.channels;
    const auto run = channels == 1   ? unpack<Sample, 1>
                     : channels == 3 ? unpack<Sample, 3>
                                     : unpack<Sample, 4>;
    const v128_t sign = wasm_f32x4_splat(job_.inverted_ink ? -1 : 1);
    run(in, wasm_f32x4_div(sign, highest_level(job_.from)),
        wasm_f32x4_splat(job_.inverted_ink ? 1 : 0), colors);
  }

  void write_alpha(const uint8_t* in, uint8_t* out, size_t count) const {
    const bool has_alpha = job_.from.channels == 4 && job_.space != DeviceSpace::cmyk;
    for (size_t i = 3; i < 4 * count; i += 4) out[i] = has_alpha ? in[i] : 255;
  }

  ColorJob job_;
  const Pipeline& pipeline_;
  Curves encoding_;
};

}  // namespace

Status create_general_kernel(MemoryBudget& memory, const ColorJob& job, const Pipeline& pipeline,
                             KernelOwner& kernel) {
  std::unique_ptr<GeneralKernel> general;
  STILLCODEC_TRY(create<GeneralKernel>(general, memory, job, pipeline));
  STILLCODEC_TRY(general->prepare());
  kernel = std::move(general);
  return {};
}

}  // namespace stillcodec::color
