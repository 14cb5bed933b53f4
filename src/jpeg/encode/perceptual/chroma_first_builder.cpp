#include "jpeg/encode/perceptual/chroma_first_builder.h"

#include <algorithm>
#include <optional>

#include "dsp/forward_color.h"
#include "dsp/perceptual/luma_correction.h"
#include "dsp/perceptual/sharp_chroma.h"
#include "jpeg/encode/perceptual/perceptual_transform.h"

namespace stillcodec::jpeg::encode {
namespace {

// Whatever the frame's precision, samples have this many bits here.
constexpr uint32_t kDepth = 12;

// The last rows of a plane, with a margin at each side for filters and whole vectors.
class RowRing {
 public:
  Status allocate(MemoryBudget& memory, uint32_t width, uint32_t rows) {
    rows_ = rows;
    stride_ = round_up(width, 64) + 3 * kMargin;
    return samples_.resize(memory, uint64_t{stride_} * rows);
  }

  uint16_t* row(uint32_t y) { return &samples_[y % rows_ * stride_ + kMargin]; }

 private:
  static constexpr size_t kMargin = 32;

  Buffer<uint16_t> samples_;
  size_t stride_ = 0;
  uint32_t rows_ = 1;
};

void repeat_ends(uint16_t* row, size_t width) {
  std::fill_n(row - dsp::kSharpChromaReach, dsp::kSharpChromaReach, row[0]);
  std::fill_n(row + width, dsp::kSharpChromaReach + 1, row[width - 1]);
}

class ChromaFirstBuilder final : public FrameBuilder {
 public:
  ChromaFirstBuilder(const Plan& plan, FrameData& frame)
      : plan_(plan),
        frame_(frame),
        halved_across_(plan.frame.max_sampling().horizontal == 2),
        halved_down_(plan.frame.max_sampling().vertical == 2),
        fraction_bits_(kDepth - plan.frame.precision),
        white_(static_cast<uint16_t>(((1U << plan.frame.precision) - 1) << fraction_bits_)) {}

  Status start(MemoryBudget& memory, const FramePlace& place, Extent held) override {
    const FrameHeader& header = frame_.header;
    STILLCODEC_TRY(allocate_planes(frame_.samples, memory, header, Extent::ring));
    STILLCODEC_TRY(
        allocate_planes(frame_.blocks, memory, header, std::max(held, Extent::look_ahead)));
    const uint32_t rows = (lag() + 1) * band_height(header);
    STILLCODEC_TRY(luma_.allocate(memory, header.size.width, rows));
    for (size_t i = 0; i < chroma_.size(); ++i) {
      Chroma& chroma = chroma_[i];
      const uint32_t width = header.component_size(1 + i).width;
      STILLCODEC_TRY(chroma.source.allocate(memory, header.size.width, rows));
      STILLCODEC_TRY(chroma.narrow.allocate(memory, width, 8));
      STILLCODEC_TRY(chroma.decoded.allocate(memory, header, 1 + i, Extent::look_ahead));
      STILLCODEC_TRY(chroma.above.allocate(memory, width, 1));
      STILLCODEC_TRY(chroma.enlarged.allocate(memory, header.size.width, 2));
      chroma.next_narrow = 0;
    }
    transform_.emplace(frame_, plan_.quantization, place, fraction_bits_);
    return {};
  }

  // Halved rows of luma lean on the next band's chroma, whose filter reads the band after that.
  [[nodiscard]] uint32_t lag() const override { return halved_down_ ? 2 : 0; }

  void take_band(uint32_t band, const uint8_t* pixels, size_t stride) override {
    const PixelLayout& input = plan_.input;
    const uint32_t width = frame_.header.size.width;
    for (uint32_t y = top_of(band); y < top_of(band + 1); ++y, pixels += stride) {
      const dsp::YcbcrRows rows = source_rows(y);
      if (input.bit_depth == kDepth) {
        dsp::rgb_to_ycbcr_scalar(reinterpret_cast<const uint16_t*>(pixels), input.channels, width,
                                 kDepth, rows);
      } else {
        dsp::rgb_to_fine_ycbcr(pixels, input.channels, width, rows);
      }
    }
  }

  void finish_band(uint32_t band) override {
    if (!halved_down_ || band == 0) code_chroma(band);
    if (halved_down_ && band + 1 < band_count(frame_.header)) code_chroma(band + 1);
    code_luma(band);
  }

 private:
  struct Chroma {
    RowRing source;
    RowRing narrow;  // The source at the component's width, for the rows that one filter spans.
    uint32_t next_narrow = 0;
    SamplePlane decoded;
    RowRing above;     // The last row of `decoded` in the band before, which that ring has lost.
    RowRing enlarged;  // Row 0 is interpolated down, and row 1 across as well.
  };

  [[nodiscard]] uint32_t top_of(uint32_t band) const {
    return std::min(band * band_height(frame_.header), frame_.header.size.height);
  }

  dsp::YcbcrRows source_rows(uint32_t y) {
    return {luma_.row(y), chroma_[0].source.row(y), chroma_[1].source.row(y)};
  }

  void code_chroma(uint32_t band) {
    for (size_t i = 0; i < chroma_.size(); ++i) {
      SamplePlane& plane = frame_.samples[1 + i];
      for (uint32_t y = 8 * band; y < std::min(8 * band + 8, plane.size().height); ++y) {
        if (halved_down_) {
          reduce_down(chroma_[i], y, plane.row(y));
        } else {
          reduce_across(chroma_[i].source.row(y), plane.row(y));
        }
      }
      plane.pad_band(band);
      transform_->transform_component(1 + i, band, &chroma_[i].decoded);
    }
  }

  void reduce_across(uint16_t* source, uint16_t* out) const {
    const uint32_t width = frame_.header.size.width;
    if (halved_across_) {
      repeat_ends(source, width);
      dsp::sharp_halve_across(source, ceil_div(width, 2), white_, out);
    } else {
      std::copy_n(source, width, out);
    }
  }

  void reduce_down(Chroma& chroma, uint32_t y, uint16_t* out) const {
    const auto last = static_cast<int>(frame_.header.size.height - 1);
    dsp::SharpChromaRows rows;
    for (size_t i = 0; i < rows.size(); ++i) {
      const auto line = static_cast<uint32_t>(
          std::clamp(static_cast<int>(2 * y + i) - dsp::kSharpChromaReach, 0, last));
      if (line == chroma.next_narrow) {
        reduce_across(chroma.source.row(line), chroma.narrow.row(chroma.next_narrow++));
      }
      rows[i] = chroma.narrow.row(line);
    }
    dsp::sharp_halve_down(rows, chroma.decoded.size().width, white_, out);
  }

  void code_luma(uint32_t band) {
    SamplePlane& plane = frame_.samples[0];
    for (uint32_t y = top_of(band); y < top_of(band + 1); ++y) {
      dsp::correct_luma(source_rows(y), decoded_row(chroma_[0], y), decoded_row(chroma_[1], y),
                        plane.size().width, white_, plane.row(y));
    }
    for (Chroma& chroma : chroma_) {
      std::copy_n(chroma.decoded.row(8 * band + 7), chroma.decoded.size().width,
                  chroma.above.row(0));
    }
    plane.pad_band(band);
    transform_->transform_component(0, band);
  }

  // The chroma that a decoder will have in row y of the picture.
  const uint16_t* decoded_row(Chroma& chroma, uint32_t y) const {
    const SamplePlane& decoded = chroma.decoded;
    const Size size = decoded.size();
    const uint16_t* near = decoded.row(halved_down_ ? y / 2 : y);
    const uint16_t* far = near;
    if (halved_down_ && y % 2 == 1) {
      far = decoded.row(std::min(y / 2 + 1, size.height - 1));
    } else if (halved_down_ && y != 0) {
      far = y % 16 == 0 ? chroma.above.row(0) : decoded.row(y / 2 - 1);
    } else if (!halved_across_) {
      return near;
    }
    uint16_t* row = chroma.enlarged.row(0);
    dsp::interpolate_down(near, far, size.width, row);
    if (!halved_across_) return row;
    repeat_ends(row, size.width);
    dsp::interpolate_across(row, size.width, chroma.enlarged.row(1));
    return chroma.enlarged.row(1);
  }

  const Plan& plan_;
  FrameData& frame_;
  bool halved_across_;
  bool halved_down_;
  uint32_t fraction_bits_;
  uint16_t white_;
  RowRing luma_;
  std::array<Chroma, 2> chroma_;
  std::optional<PerceptualTransform> transform_;
};

}  // namespace

bool suits_chroma_first(const Plan& plan) {
  if (plan.color_space != ColorSpace::ycbcr || !plan.input.planes.empty()) return false;
  const auto components = plan.frame.components();
  const Sampling luma = components[0].sampling;
  return std::max(luma.horizontal, luma.vertical) <= 2 && components[1].sampling == Sampling{} &&
         components[2].sampling == Sampling{};
}

Status create_chroma_first_builder(const Plan& plan, FrameData& frame,
                                   std::unique_ptr<FrameBuilder>& builder) {
  return create<ChromaFirstBuilder>(builder, plan, frame);
}

}  // namespace stillcodec::jpeg::encode
