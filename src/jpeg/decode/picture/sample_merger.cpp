#include "jpeg/decode/picture/sample_merger.h"

#include <algorithm>

#include "dsp/upsample.h"

namespace stillcodec::jpeg {

Status SampleMerger::define_planes(const FrameDecoder& frame, RowPlan rows) {
  const FrameHeader& header = frame.header();
  STILLCODEC_TRY(samples_.create());
  for (uint8_t c = 0; c < header.component_count; ++c) {
    target.places[c].plane = c;
    const Size size = header.component_size(c);
    const uint32_t expected = frame.height_is_open() ? 0 : std::min(size.height, rows.expected);
    STILLCODEC_TRY(samples_.define(c, size, header.size, {expected, rows.ring}));
  }
  return {};
}

void SampleMerger::crop_planes(const FrameHeader& frame) {
  for (uint32_t c = 0; c < frame.component_count; ++c) {
    const uint32_t plane = target.places[c].plane;
    const Size held = samples_[plane].size;
    samples_.crop(plane, {held.width, std::min(held.height, frame.component_size(c).height)},
                  frame.size);
  }
}

void SampleMerger::resize_planes(const FrameHeader& frame) {
  for (uint32_t c = 0; c < frame.component_count; ++c)
    samples_.crop(c, frame.component_size(c), frame.size);
}

Status SampleMerger::merge_row(FrameDecoder& frame, uint32_t row) {
  const ScanSetup& scan = frame.scan();
  const Rect& area = frame.scan_area();
  for (uint32_t j = 0; j < scan.header.component_count; ++j) {
    const uint32_t component = scan.header.component[j].index;
    const uint32_t count = scan.layout.component[j].units_per_mcu.vertical;
    for (uint32_t i = 0; i < count; ++i) {
      STILLCODEC_TRY(scan.type.lossless() ? merge_line(frame, component, area, row * count + i,
                                                       frame.lossless_scan().line(j, i))
                                          : merge_blocks(frame, component, row * count + i, area));
    }
  }
  return {};
}

Status SampleMerger::merge_frame(FrameDecoder& frame) {
  for (uint32_t c = 0; c < frame.header().component_count; ++c) {
    const uint32_t rows = std::min(frame.coefficients()[c].plane.blocks.reached(),
                                   ceil_div(frame.header().component_size(c).height, 8));
    for (uint32_t row = 0; row < rows; ++row) {
      STILLCODEC_TRY(merge_blocks(frame, c, row, Rect::of(frame.header().size)));
    }
  }
  return {};
}

Status SampleMerger::merge_blocks(FrameDecoder& frame, uint32_t component, uint32_t block_row,
                                  const Rect& area) {
  const FrameHeader& header = frame.header();
  const Size size =
      subsampled(area.size(), header.component[component].sampling, header.max_sampling());
  const uint32_t stride = round_up(size.width, 8);
  STILLCODEC_TRY(
      block_samples_.resize_uninitialized(memory_, uint64_t{8} * stride + dsp::kRowPadding));
  frame.coefficients().fill_wide({component, 0, block_row, 0, stride / 8}, block_samples_.data(),
                                 stride);
  const auto* lines = reinterpret_cast<const uint16_t*>(block_samples_.data());
  for (uint32_t i = 0; i < 8; ++i) {
    STILLCODEC_TRY(
        merge_line(frame, component, area, 8 * block_row + i, lines + size_t{i} * stride));
  }
  return {};
}

// `line` counts from the top of the component's part of `area` (T.84 D.2.1).
Status SampleMerger::merge_line(const FrameDecoder& frame, uint32_t component, const Rect& area,
                                uint32_t line, const uint16_t* values) {
  const Sampling sampling = frame.header().component[component].sampling;
  const Sampling max = frame.header().max_sampling();
  const Size corner = subsampled({area.x, area.y}, sampling, max);
  const Size size = subsampled(area.size(), sampling, max);
  if (line >= size.height) return {};
  const ComponentPlace& place = target.places[component];
  const uint32_t point_transform = frame.header().type.lossless() ? frame.scan().header.low_bit : 0;
  return samples_.merge(place.plane, place.x + corner.width, place.y + corner.height + line,
                        {values, size.width}, point_transform, target.how);
}

}  // namespace stillcodec::jpeg
