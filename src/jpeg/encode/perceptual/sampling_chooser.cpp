#include "jpeg/encode/perceptual/sampling_chooser.h"

#include <cmath>

#include "base/held_picture.h"
#include "jpeg/encode/encoder.h"

namespace stillcodec::jpeg::encode {
namespace {

constexpr double kProbes = 10000;

// How far R - Y and B - Y are from those of the four neighbours, in 8-bit levels. It is a 4-norm,
// since a few sharp edges show more than much faint noise does.
template <typename Sample>
double chroma_detail_of(const PixelLayout& layout, const Sample* pixels) {
  const ptrdiff_t across = layout.channels;
  const ptrdiff_t down = across * static_cast<ptrdiff_t>(layout.size.width);
  // Odd, so that the probes fall on every phase of the blocks.
  const uint32_t spacing =
      static_cast<uint32_t>(std::sqrt(static_cast<double>(layout.size.area()) / kProbes)) | 1;
  double sum = 0;
  double probes = 0;
  for (uint32_t y = 1; y + 1 < layout.size.height; y += spacing) {
    for (uint32_t x = 1 + y % 3; x + 1 < layout.size.width; x += spacing, ++probes) {
      const Sample* pixel = pixels + y * down + x * across;
      const auto relief = [&](const Sample* at) {
        return at[0] - (at[-across] + at[across] + at[-down] + at[down]) / 4.0;
      };
      const double luma =
          0.299 * relief(pixel) + 0.587 * relief(pixel + 1) + 0.114 * relief(pixel + 2);
      const double red = relief(pixel) - luma;
      const double blue = relief(pixel + 2) - luma;
      const double square = red * red + blue * blue / 4;
      sum += square * square;
    }
  }
  return probes == 0 ? 0 : std::sqrt(std::sqrt(sum / probes)) / (1 << (layout.bit_depth - 8));
}

class SamplingChooser final : public FormatEncoder {
 public:
  SamplingChooser(const Plan& plan, MemoryBudget& memory, ByteWriter& out)
      : picture_(plan.input, memory), options_(plan.options), memory_(memory), out_(out) {}

  Status write_rows(Bytes rows, uint32_t /*count*/) override { return picture_.append(rows); }

  Result<bool> finish_part() override {
    if (!options_.chroma_detail) STILLCODEC_TRY(choose());
    if (picture_.is_replaying()) STILLCODEC_TRY(picture_.replay_part());
    return picture_.is_replaying();
  }

  Status finish() override {
    return do_all_parts([this] { return finish_part(); });
  }

 private:
  Status choose() {
    const PixelLayout& layout = picture_.layout();
    options_.chroma_detail =
        layout.bit_depth > 8
            ? chroma_detail_of(layout, reinterpret_cast<const uint16_t*>(picture_.pixels()))
            : chroma_detail_of(layout, picture_.pixels());
    std::unique_ptr<FormatEncoder> encoder;
    STILLCODEC_TRY(create_encoder(layout, options_, memory_, out_, encoder));
    picture_.replay_to(std::move(encoder));
    return {};
  }

  HeldPicture picture_;
  EncodeOptions options_;
  MemoryBudget& memory_;
  ByteWriter& out_;
};

}  // namespace

bool suits_sampling_chooser(const Plan& plan) {
  const EncodeOptions& options = plan.options;
  const bool is_held = plan.frame.type.progressive() || options.coding.optimize.value_or(false);
  return options.chooses_sampling && !options.chroma_detail && is_held && !options.tiling &&
         !options.abbreviated && plan.color_space == ColorSpace::ycbcr && plan.input.planes.empty();
}

Status create_sampling_chooser(const Plan& plan, MemoryBudget& memory, ByteWriter& out,
                               std::unique_ptr<FormatEncoder>& encoder) {
  return create<SamplingChooser>(encoder, plan, memory, out);
}

}  // namespace stillcodec::jpeg::encode
