#include "jpeg/encode/samples/plane_builder.h"

#include <algorithm>

#include "dsp/downsample.h"
#include "dsp/forward_color.h"

namespace stillcodec::jpeg::encode {
namespace {

template <typename Sample>
void copy_channel(const Sample* pixels, size_t channels, size_t count, uint16_t* __restrict out) {
  if (channels == 1) {
    std::copy_n(pixels, count, out);
  } else {
    for (size_t x = 0; x < count; ++x) out[x] = pixels[x * channels];
  }
}

const uint16_t* as_words(const uint8_t* bytes) { return reinterpret_cast<const uint16_t*>(bytes); }

// YCCK converts the complements of C, M and Y, which comes to complementing the results.
void complement(dsp::YcbcrRows rows, size_t count, uint32_t bit_depth) {
  const uint32_t top = (1U << bit_depth) - 1;
  for (size_t x = 0; x < count; ++x) {
    rows.luma[x] = static_cast<uint16_t>(top - rows.luma[x]);
    rows.blue[x] = static_cast<uint16_t>(std::min(top + 1 - rows.blue[x], top));
    rows.red[x] = static_cast<uint16_t>(std::min(top + 1 - rows.red[x], top));
  }
}

}  // namespace

Status PlaneBuilder::start(MemoryBudget& memory, FrameData& frame) {
  frame_ = &frame;
  max_ = frame.header.max_sampling();
  full_stride_ = frame.header.size.width + 2 * dsp::kForwardColorGroup;
  const uint64_t rows =
      uint64_t{std::max<uint32_t>(frame.header.component_count, 3)} * max_.vertical;
  return full_rows_.resize(memory, rows * full_stride_);
}

void PlaneBuilder::build_band(uint32_t band, const uint8_t* pixels, size_t stride) {
  const auto components = frame_->header.components();
  if (!input_.planes.empty()) {
    copy_planes(band, pixels);
  } else if (color_space_ == ColorSpace::ycbcr && input_.bit_depth == 8 &&
             components[0].sampling == Sampling{2, 2} && components[1].sampling == Sampling{} &&
             components[2].sampling == Sampling{}) {
    convert_420(band, pixels, stride);
  } else {
    convert(band, pixels, stride);
  }
  for (SamplePlane& plane : frame_->samples) plane.pad_band(band);
}

uint32_t PlaneBuilder::rows_in(uint32_t band) const {
  const uint32_t height = 8U * max_.vertical;
  return std::min(height, frame_->header.size.height - band * height);
}

bool PlaneBuilder::converts_color() const {
  return color_space_ == ColorSpace::ycbcr || color_space_ == ColorSpace::ycck ||
         (color_space_ == ColorSpace::gray && input_.channels >= 3);
}

void PlaneBuilder::copy_planes(uint32_t band, const uint8_t* planes) {
  for (size_t i = 0; i < input_.planes.size(); ++i) {
    const Size size = input_.planes[i];
    const auto stride = static_cast<size_t>(input_.row_bytes(size.width));
    const uint32_t rows = 8U * frame_->header.component[i].sampling.vertical;
    for (uint32_t y = band * rows; y < std::min((band + 1) * rows, size.height); ++y) {
      if (input_.bit_depth > 8) {
        copy_channel(as_words(planes + y * stride), 1, size.width, frame_->samples[i].row(y));
      } else {
        copy_channel(planes + y * stride, 1, size.width, frame_->samples[i].row(y));
      }
    }
    planes += stride * size.height;
  }
}

void PlaneBuilder::convert_420(uint32_t band, const uint8_t* pixels, size_t stride) {
  SamplePlanes& planes = frame_->samples;
  const uint32_t rows = rows_in(band);
  for (uint32_t row = 0; row < rows; row += 2) {
    const uint32_t y = band * 16 + row;
    dsp::rgb_to_ycbcr_420({pixels + row * stride, pixels + std::min(row + 1, rows - 1) * stride},
                          input_.channels, frame_->header.size.width,
                          {planes[0].row(y), planes[1].row(y / 2), planes[2].row(y / 2)},
                          planes[0].row(y + 1));
  }
}

// In groups of Vmax rows, of which the last repeats the picture's last row as needed.
void PlaneBuilder::convert(uint32_t band, const uint8_t* pixels, size_t stride) {
  const uint32_t rows = rows_in(band);
  for (uint32_t row = 0; row < round_up(rows, max_.vertical); ++row) {
    const uint8_t* source = pixels + std::min(row, rows - 1) * stride;
    const uint32_t y = band * 8 * max_.vertical + row;
    if (input_.bit_depth > 8) {
      split_row(as_words(source), y);
    } else {
      split_row(source, y);
    }
    if ((y + 1) % max_.vertical != 0) continue;
    for (size_t i = 0; i < frame_->samples.size(); ++i) subsample(i, y / max_.vertical);
  }
}

template <typename Sample>
void PlaneBuilder::split_row(const Sample* pixels, uint32_t y) {
  const size_t width = frame_->header.size.width;
  size_t converted = 0;
  if (converts_color()) {
    const dsp::YcbcrRows rows{full_row(0, y), full_row(1, y), full_row(2, y)};
    if (input_.bit_depth == 8) {
      dsp::rgb_to_ycbcr(reinterpret_cast<const uint8_t*>(pixels), input_.channels, width, rows);
    } else {
      dsp::rgb_to_ycbcr_scalar(pixels, input_.channels, width, input_.bit_depth, rows);
    }
    if (color_space_ == ColorSpace::ycck) complement(rows, width, input_.bit_depth);
    converted = 3;
  }
  for (size_t i = converted; i < frame_->samples.size(); ++i) {
    copy_channel(pixels + i, input_.channels, width, full_row(i, y));
  }
}

uint16_t* PlaneBuilder::full_row(size_t component, uint32_t y) {
  if (component < frame_->samples.size() && frame_->header.component[component].sampling == max_) {
    return frame_->samples[component].row(y);
  }
  return &full_rows_[(component * max_.vertical + y % max_.vertical) * full_stride_];
}

void PlaneBuilder::subsample(size_t component, uint32_t group) {
  const auto [across, down] = frame_->header.component[component].sampling;
  if (across == max_.horizontal && down == max_.vertical) return;
  const uint32_t width = frame_->header.size.width;
  for (uint32_t y = 0; y < max_.vertical; ++y) {
    uint16_t* row = full_row(component, y);
    std::fill_n(row + width, max_.horizontal, row[width - 1]);
  }

  SamplePlane& plane = frame_->samples[component];
  const uint32_t step = max_.vertical / down;
  const bool halves = 2 * across == max_.horizontal && step <= 2 && step * down == max_.vertical;
  for (uint32_t row = 0; row < down; ++row) {
    uint16_t* out = plane.row(group * down + row);
    if (halves) {
      dsp::halve_rows(full_row(component, row * step), full_row(component, row * step + step - 1),
                      plane.size().width, out);
    } else {
      dsp::average_rows(full_row(component, 0), full_stride_, {across, max_.horizontal},
                        {down, max_.vertical}, row, plane.size().width, out);
    }
  }
}

}  // namespace stillcodec::jpeg::encode
