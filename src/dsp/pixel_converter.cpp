#include "dsp/pixel_converter.h"

#include <algorithm>
#include <cstring>

#include "dsp/color.h"
#include "dsp/spiff_color.h"
#include "dsp/upsample.h"

namespace stillcodec::dsp {
namespace {

const uint16_t* wide(const uint8_t* row) { return reinterpret_cast<const uint16_t*>(row); }

// Rounds to the nearest of 0 to 255. The product is at most 255 * 2^24 and a little.
template <typename Sample>
void scale_to_byte(const Sample* in, size_t count, uint32_t bit_depth, uint8_t* out) {
  const uint32_t highest = (1U << bit_depth) - 1;
  const uint32_t factor = ((255U << 24) + highest / 2) / highest;
  for (size_t i = 0; i < count; ++i) {
    out[i] = static_cast<uint8_t>((in[i] * factor + (1U << 23)) >> 24);
  }
}

// XORs the first `masked` rows with `mask`.
template <typename Sample>
void interleave(std::span<const uint8_t* const> rows, size_t count, size_t masked, uint32_t mask,
                uint8_t* bytes) {
  for (size_t c = 0; c < rows.size(); ++c) {
    const auto* in = reinterpret_cast<const Sample*>(rows[c]);
    Sample* out = reinterpret_cast<Sample*>(bytes) + c;
    const uint32_t flip = c < masked ? mask : 0;
    for (size_t i = 0; i < count; ++i) out[i * rows.size()] = static_cast<Sample>(in[i] ^ flip);
  }
}

}  // namespace

Status PixelConverter::configure(MemoryBudget& memory, const SampleFormat& format, Output output,
                                 uint32_t width) {
  format_ = format;
  output_ = output;
  width_ = width;
  const uint64_t stride = uint64_t{width} * 2 + kRowPadding;
  scratch_stride_ = static_cast<size_t>(stride);
  return scratch_.resize_uninitialized(memory, stride * 8);
}

uint32_t PixelConverter::components_used() const {
  const bool shown_grey = output_ == Output::rgba && format_.color_space == ColorSpace::unknown;
  return shown_grey ? 1 : format_.components;
}

void PixelConverter::convert(std::span<const uint8_t* const> rows, uint8_t* out) {
  const bool rgba = output_ == Output::rgba;
  if (format_.color_space == ColorSpace::ycbcr && format_.bit_depth == 8) {
    ycbcr_to_pixels({rows[0], rows[1], rows[2]}, width_, rgba ? 4 : 3, out);
    return;
  }
  Rows converted{rows[0], rows[0], rows[0], rows[0]};
  if (component_count(format_.color_space) >= 3) {
    std::copy(rows.begin(), rows.end(), converted.begin());
    convert_to_rgb(converted);
    rows = std::span(converted).first(rows.size());
  }
  rgba ? write_rgba(converted, out) : write_native(rows, out);
}

// YCCK becomes R, G, B and K, which are C, M and Y inverted.
void PixelConverter::convert_to_rgb(Rows& rows) {
  const ColorSpace space = format_.color_space;
  if (space == ColorSpace::ycbcr || space == ColorSpace::ycck) {
    convert_ycbcr(rows);
  } else if (needs_spiff_conversion(space)) {
    for (size_t c = 0; c < 3; ++c) {
      std::memcpy(scratch(c), rows[c], size_t{width_} * format_.sample_bytes());
    }
    if (format_.bit_depth > 8) {
      spiff_to_rgb(space, format_.bit_depth, scratch<uint16_t>(0), scratch<uint16_t>(1),
                   scratch<uint16_t>(2), width_);
    } else {
      spiff_to_rgb(space, format_.bit_depth, scratch(0), scratch(1), scratch(2), width_);
    }
  } else {
    return;
  }
  for (size_t c = 0; c < 3; ++c) rows[c] = scratch(c);
}

void PixelConverter::convert_ycbcr(Rows& rows) {
  if (format_.bit_depth > 8) {
    ycbcr_to_rgb({wide(rows[0]), wide(rows[1]), wide(rows[2])}, width_, format_.bit_depth,
                 {scratch<uint16_t>(0), scratch<uint16_t>(1), scratch<uint16_t>(2)});
    return;
  }
  const ThreeRows<uint16_t> work{scratch<uint16_t>(4), scratch<uint16_t>(5), scratch<uint16_t>(6)};
  for (size_t c = 0; c < 3; ++c) std::copy_n(rows[c], width_, work[c]);
  ycbcr_to_rgb({work[0], work[1], work[2]}, width_, format_.bit_depth, work);
  for (size_t c = 0; c < 3; ++c) std::copy_n(work[c], width_, scratch(c));
}

void PixelConverter::write_rgba(Rows& rows, uint8_t* out) {
  const uint32_t used = components_used();
  for (size_t c = 0; c < used && format_.bit_depth != 8; ++c) {
    if (format_.bit_depth > 8) {
      scale_to_byte(wide(rows[c]), width_, format_.bit_depth, scratch(4 + c));
    } else {
      scale_to_byte(rows[c], width_, format_.bit_depth, scratch(4 + c));
    }
    rows[c] = scratch(4 + c);
  }
  if (used == 1) rows[1] = rows[2] = rows[0];
  if (used == 4) {
    const uint8_t black_mask = format_.inverted_ink ? 0 : 0xFF;
    const uint8_t ink_mask = black_mask ^ (format_.color_space == ColorSpace::ycck ? 0xFF : 0);
    for (size_t c = 0; c < 3; ++c) {
      ink_to_light(rows[c], ink_mask, rows[3], black_mask, width_, scratch(c));
      rows[c] = scratch(c);
    }
  }
  rgb_to_pixels({rows[0], rows[1], rows[2]}, width_, 4, out);
}

void PixelConverter::write_native(std::span<const uint8_t* const> rows, uint8_t* out) const {
  const size_t inverted = format_.color_space == ColorSpace::ycck ? 3 : 0;
  const uint32_t highest = (1U << format_.bit_depth) - 1;
  if (rows.size() == 1) {
    std::memcpy(out, rows[0], size_t{width_} * format_.sample_bytes());
  } else if (format_.bit_depth > 8) {
    interleave<uint16_t>(rows, width_, inverted, highest, out);
  } else if (rows.size() == 3) {
    rgb_to_pixels({rows[0], rows[1], rows[2]}, width_, 3, out);
  } else {
    interleave<uint8_t>(rows, width_, inverted, highest, out);
  }
}

}  // namespace stillcodec::dsp
