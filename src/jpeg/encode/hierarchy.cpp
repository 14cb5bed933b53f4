// Each frame codes what is left between its stage and the reference, which must be the decoder's
// to the last bit. So it is rebuilt from the quantized blocks with the decoder's own kernels.
#include "jpeg/encode/hierarchy.h"

#include <algorithm>

#include "dsp/idct.h"
#include "jpeg/encode/frame/block_transform.h"
#include "jpeg/encode/plan/stages.h"
#include "jpeg/encode/samples/stage_filters.h"
#include "jpeg/syntax/write_segments.h"

namespace stillcodec::jpeg::encode {
namespace {

dsp::Block dequantize(const int16_t* block, const QuantizationTable& steps, uint32_t scale) {
  std::array<int64_t, 64> raster{};
  for (size_t i = 0; i < raster.size(); ++i) {
    const int16_t level = block[dsp::transposed_index(i)];
    const int64_t value = dequantize_scaled(level, steps[i], i == 0 ? kUnitScale : scale);
    raster[i] = std::clamp<int64_t>(value, INT16_MIN, INT16_MAX);
  }
  return dsp::to_block(raster);
}

class Hierarchy {
 public:
  Hierarchy(const Plan& plan, const FrameData& picture, const FramePlace& place,
            const LocalRefinement& refinement, MemoryBudget& memory, FrameWriter& writer,
            ByteWriter& out)
      : plan_(plan),
        picture_(picture),
        place_(place),
        refinement_(refinement),
        memory_(memory),
        writer_(writer),
        out_(out) {}

  Status write() {
    STILLCODEC_TRY(reduce_picture());
    write_frame_header(out_, kDhp, picture_.header);
    LocalRefinement::StageAreas found;
    for (size_t index = 0; index < stages_.size(); ++index) {
      const FrameHeader header = header_of(index);
      STILLCODEC_TRY(index == 0 ? allocate_planes(reference_, memory_, header, Extent::whole)
                                : expand_reference(header_of(index - 1).size, header));
      STILLCODEC_TRY(refinement_.find_areas(index, found, memory_));
      for (const Rect& area : found.areas) {
        STILLCODEC_TRY(write_frame(index, area, found.is_blank ? reference_ : target(index)));
      }
    }
    return {};
  }

 private:
  [[nodiscard]] FrameHeader header_of(size_t index) const {
    return stage_header(picture_.header, stages_[index], index == 0);
  }

  [[nodiscard]] const SamplePlanes& target(size_t index) const {
    return index < reduced_.size() ? reduced_[index] : picture_.samples;
  }

  Status reduce_picture() {
    STILLCODEC_TRY(reduced_.create(stages_.size() - 1));
    for (size_t index = reduced_.size(); index-- > 0;) {
      const Size scale = stages_[index].scale;
      const Size next = stages_[index + 1].scale;
      STILLCODEC_TRY(allocate_planes(reduced_[index], memory_, header_of(index), Extent::whole));
      for (size_t i = 0; i < reduced_[index].size(); ++i) {
        reduce(target(index + 1)[i], {scale.width / next.width, scale.height / next.height},
               reduced_[index][i]);
      }
      // The larger MCUs of an early stage would take the colour beyond its regions.
      if (refinement_.coding().refinement.type == Refinement::Type::component) {
        make_neutral(reduced_[index], picture_.header);
      }
    }
    return {};
  }

  Status expand_reference(Size before, const FrameHeader& header) {
    const Expansion expansion{before.width != header.size.width,
                              before.height != header.size.height};
    if (before == header.size) return {};
    SamplePlanes expanded;
    STILLCODEC_TRY(allocate_planes(expanded, memory_, header, Extent::whole));
    for (size_t i = 0; i < expanded.size(); ++i) expand(reference_[i], expansion, expanded[i]);
    reference_ = std::move(expanded);
    write_expansion(out_, expansion);
    return {};
  }

  Status write_frame(size_t index, const Rect& area, const SamplePlanes& wanted) {
    const HierarchyStage& stage = stages_[index];
    frame_.header = header_of(index);
    if (area != Rect::of(frame_.header.size)) write_frame_offset(out_, {area.x, area.y});
    frame_.header.size = area.size();
    corner_ = {area.x, area.y};
    frame_.quantization = {};

    CodingOptions coding = refinement_.coding();
    if (index + 1 != stages_.size()) coding.refinement = {};
    if (frame_.header.type.lossless() != plan_.frame.type.lossless()) {
      coding.scans = {};
      coding.max_units_per_mcu = kMaxUnitsPerMcu;
    }
    Script script;
    STILLCODEC_TRY(script.create(frame_.header, coding, plan_.options.max_scans, memory_));

    const bool lossless = frame_.header.type.lossless();
    STILLCODEC_TRY(allocate_planes(frame_.samples, memory_, frame_.header, Extent::whole));
    for (size_t i = 0; i < reference_.size(); ++i) {
      subtract_reference(i, wanted[i], lossless ? script.point_transform(i) : 0);
    }
    if (!lossless) STILLCODEC_TRY(transform(stage));
    STILLCODEC_TRY(writer_.write_frame(frame_, script.scans()));
    for (size_t i = 0; i < reference_.size() && index + 1 != stages_.size(); ++i) {
      lossless ? add_samples(i) : add_blocks(i);
    }
    return {};
  }

  // The sample of a stage's component at the corner of the frame (T.84 D.1.1).
  [[nodiscard]] Size corner_of(size_t component) const {
    const FrameHeader& header = frame_.header;
    return subsampled(corner_, header.component[component].sampling, header.max_sampling());
  }

  // The bits that a point transform drops (A.4) go before the difference wraps at 16, or else the
  // rest could carry a sample out of its range.
  void subtract_reference(size_t component, const SamplePlane& wanted, uint32_t point_transform) {
    const int32_t dropped = (1 << point_transform) - 1;
    const auto subtract = [=](int32_t sample, int32_t reference) {
      const int32_t difference = sample - reference;
      return static_cast<uint16_t>((difference + (difference < 0 ? dropped : 0)) & ~dropped);
    };
    SamplePlane& plane = frame_.samples[component];
    const auto [left, top] = corner_of(component);
    for (uint32_t y = 0; y < plane.size().height; ++y) {
      const uint16_t* row = wanted.row(top + y) + left;
      std::transform(row, row + plane.size().width, reference_[component].row(top + y) + left,
                     plane.row(y), subtract);
    }
    for (uint32_t band = 0; band < band_count(frame_.header); ++band) plane.pad_band(band);
  }

  Status transform(const HierarchyStage& stage) {
    QuantizationOptions options = plan_.options.quantization;
    options.quality = stage.quality.value_or(options.quality);
    const QuantizationPlan quantization =
        stage.quality ? QuantizationPlan(options, plan_.frame) : plan_.quantization;
    frame_.quantization = quantization.frame();
    STILLCODEC_TRY(allocate_planes(frame_.blocks, memory_, frame_.header, Extent::whole));
    BlockTransform blocks(frame_, quantization,
                          place_.inner(stage.scale, corner_.width, corner_.height));
    for (uint32_t band = 0; band < band_count(frame_.header); ++band) blocks.transform_band(band);
    return {};
  }

  void add_samples(size_t component) {
    const SamplePlane& plane = frame_.samples[component];
    const auto [left, top] = corner_of(component);
    for (uint32_t y = 0; y < plane.size().height; ++y) {
      const uint16_t* samples = plane.row(y);
      uint16_t* out = reference_[component].row(top + y) + left;
      for (uint32_t x = 0; x < plane.size().width; ++x) out[x] += samples[x];
    }
  }

  void add_blocks(size_t component) {
    const FrameHeader& header = frame_.header;
    const BlockPlane& blocks = frame_.blocks[component];
    const auto& steps = frame_.quantization.tables[header.component[component].quantization_table];
    const uint8_t scale_table = frame_.quantization.scale_table.value_or(0);
    for (uint32_t y = 0; y < blocks.size().height; ++y) {
      for (uint32_t x = 0; x < blocks.size().width; ++x) {
        const uint32_t scale = quantizer_scale(scale_table, *blocks.scale_code(x, y));
        add_block(component, x, y, dequantize(blocks.block(x, y), steps, scale));
      }
    }
  }

  // A block at the edge ends in the reference's padding.
  void add_block(size_t component, uint32_t column, uint32_t row, const dsp::Block& block) {
    constexpr size_t kStride = 16;
    const FrameHeader& header = frame_.header;
    std::array<int16_t, 8 * kStride> samples;
    dsp::idct({&block, 1}, dsp::kUnitSteps, {header.precision, 8, header.type.differential},
              samples.data(), kStride);
    const int32_t largest = (1 << header.precision) - 1;
    const auto [left, top] = corner_of(component);
    for (uint32_t y = 0; y < 8; ++y) {
      uint16_t* out = reference_[component].row(top + 8 * row + y) + left + 8 * size_t{column};
      for (size_t x = 0; x < 8; ++x) {
        out[x] = static_cast<uint16_t>(std::clamp(out[x] + samples[y * kStride + x], 0, largest));
      }
    }
  }

  const Plan& plan_;
  const FrameData& picture_;
  FramePlace place_;
  const LocalRefinement& refinement_;
  MemoryBudget& memory_;
  FrameWriter& writer_;
  ByteWriter& out_;
  std::span<const HierarchyStage> stages_ = plan_.options.stages;
  ObjectArray<SamplePlanes> reduced_;  // The picture at each stage but the last.
  SamplePlanes reference_;             // Zero before the first frame.
  FrameData frame_;
  Size corner_;  // Of the frame, in its stage.
};

}  // namespace

Status write_hierarchy(const Plan& plan, const FrameData& picture, const FramePlace& place,
                       const LocalRefinement& refinement, MemoryBudget& memory, FrameWriter& writer,
                       ByteWriter& out) {
  return Hierarchy(plan, picture, place, refinement, memory, writer, out).write();
}

}  // namespace stillcodec::jpeg::encode
