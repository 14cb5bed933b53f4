// Converts grey by looking each level up.
#include <algorithm>
#include <cmath>

#include "color/pixel_kernel.h"
#include "color/target.h"

namespace stillcodec::color {
namespace {

class GrayKernel final : public PixelKernel {
 public:
  explicit GrayKernel(const ColorJob& job) : from_(job.from), to_(job.to) {}

  Status prepare(MemoryBudget& memory, const Pipeline& pipeline) {
    STILLCODEC_TRY(levels_.resize_uninitialized(memory, 1U << from_.bit_depth));
    const auto highest = static_cast<float>((1U << to_.bit_depth) - 1);
    for (size_t level = 0; level < levels_.size(); ++level) {
      Color color;
      color.value.fill(static_cast<float>(level) / static_cast<float>(levels_.size() - 1));
      pipeline.apply({&color, 1});
      color.store(clamp_to_unit(color.load()));
      levels_[level] = static_cast<uint16_t>(std::rint(encode_light(color.value[1]) * highest));
    }
    return {};
  }

  void convert(const uint8_t* in, uint8_t* out, uint32_t count) const override {
    from_.bit_depth > 8 ? look_up(reinterpret_cast<const uint16_t*>(in), out, count)
                        : look_up(in, out, count);
  }

 private:
  template <typename Sample>
  void look_up(const Sample* in, uint8_t* out, size_t count) const {
    const uint16_t* levels = levels_.data();
    const size_t highest = levels_.size() - 1;
    const size_t step = from_.channels;
    const auto level = [=](size_t i) { return levels[std::min<size_t>(in[i * step], highest)]; };
    if (to_.channels == 1) {
      auto* samples = reinterpret_cast<Sample*>(out);
      for (size_t i = 0; i < count; ++i) samples[i] = static_cast<Sample>(level(i));
      return;
    }
    for (size_t i = 0; i < count; ++i) {
      const auto gray = static_cast<uint8_t>(level(i));
      out[4 * i + 3] = step == 4 ? static_cast<uint8_t>(in[4 * i + 3]) : 255;
      out[4 * i] = out[4 * i + 1] = out[4 * i + 2] = gray;
    }
  }

  PixelFormat from_;
  PixelFormat to_;  // RGBA, or the same as `from_`.
  Buffer<uint16_t> levels_;
};

}  // namespace

Status create_gray_kernel(MemoryBudget& memory, const ColorJob& job, const Pipeline& pipeline,
                          KernelOwner& kernel) {
  std::unique_ptr<GrayKernel> gray;
  STILLCODEC_TRY(create<GrayKernel>(gray, job));
  STILLCODEC_TRY(gray->prepare(memory, pipeline));
  kernel = std::move(gray);
  return {};
}

}  // namespace stillcodec::color
