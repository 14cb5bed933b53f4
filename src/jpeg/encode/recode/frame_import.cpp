#include "jpeg/encode/recode/frame_import.h"

#include <algorithm>
#include <cstdlib>

#include "jpeg/encode/frame/block.h"

namespace stillcodec::jpeg::encode {
namespace {

// A decoder can tell components of one id apart only in a scan that has them all.
void separate_ids(FrameHeader& header) {
  std::array<bool, 256> taken{};
  const auto components = std::span(header.component).first(header.component_count);
  const bool repeated = std::any_of(components.begin(), components.end(), [&](const auto& each) {
    return std::exchange(taken[each.id], true);
  });
  for (size_t i = 0; repeated && i < components.size(); ++i) {
    components[i].id = static_cast<uint8_t>(i + 1);
  }
}

// A file may put another table in a slot between scans. Here all are in force at once.
Status import_quantization(const CoefficientImage& image, uint64_t offset, FrameData& frame) {
  std::array<bool, kTableSlots> used{};
  auto& tables = frame.quantization.tables;
  for (size_t i = 0; i < frame.header.component_count; ++i) {
    const jpeg::BlockPlane& plane = image[i].plane;
    if (plane.scales.configured()) frame.quantization.scale_table = plane.scale_table;
    QuantizationTable table;
    table.fill(1);  // For a component that a cut file never came to.
    table = plane.quantization.value_or(table);

    uint8_t& slot = frame.header.component[i].quantization_table;
    for (size_t tried = 1; used[slot] && tables[slot] != table; ++tried) {
      if (tried == kTableSlots) {
        return unsupported(offset,
                           "a frame with more than 4 quantization tables cannot be transcoded");
      }
      slot = (slot + 1) % kTableSlots;
    }
    used[slot] = true;
    tables[slot] = table;
  }
  return {};
}

// The extremes of a component's coefficients.
struct Range {
  int32_t least_dc = 0;
  int32_t most_dc = 0;
  int32_t most_ac = 0;

  // Whether any order of blocks gives categories that T.81 Tables F.1, F.2, F.6 and F.7 have.
  [[nodiscard]] bool fits(const FrameHeader& header) const {
    const bool differential = header.type.differential;
    const int32_t widest_dc = differential ? std::max(most_dc, -least_dc) : most_dc - least_dc;
    return widest_dc < 8 << header.precision && most_ac < (differential ? 8 : 4)
                                                              << header.precision;
  }
};

void import_block(const dsp::Block& from, int16_t* to, Range& range) {
  to[0] = from.at[0];
  range.least_dc = std::min<int32_t>(range.least_dc, to[0]);
  range.most_dc = std::max<int32_t>(range.most_dc, to[0]);
#pragma GCC unroll 63
  for (size_t k = 1; k < 64; ++k) to[kCodingOrder[k]] = from.at[kCoefficientIndex[k]];
  for (size_t i = 1; i < 64; ++i) range.most_ac = std::max(range.most_ac, std::abs(from.at[i]));
}

Range import_blocks(const jpeg::BlockPlane& from, uint8_t unit_scale, BlockPlane& to) {
  Range range;
  for (uint32_t y = 0; y < to.size().height; ++y) {
    const bool reached = y < from.blocks.reached();
    for (uint32_t x = 0; x < to.size().width; ++x) {
      import_block(reached ? from.blocks.row(y)[x] : dsp::Block{}, to.block(x, y), range);
      const uint8_t scale = reached && from.scales.configured() ? from.scales.row(y)[x] : 0;
      *to.scale_code(x, y) = scale != 0 ? scale : unit_scale;
    }
  }
  return range;
}

// Damage can leave -32768, which no category holds.
void clamp_ac(BlockPlane& plane) {
  for (uint32_t y = 0; y < plane.size().height; ++y) {
    for (uint32_t x = 0; x < plane.size().width; ++x) {
      int16_t* block = plane.block(x, y);
      std::replace(block + 1, block + 64, int16_t{INT16_MIN}, int16_t{-INT16_MAX});
    }
  }
}

Status import_coefficients(const CoefficientImage& image, uint64_t offset, MemoryBudget& memory,
                           FrameData& frame) {
  const FrameHeader& header = frame.header;
  STILLCODEC_TRY(import_quantization(image, offset, frame));
  STILLCODEC_TRY(allocate_planes(frame.blocks, memory, header, Extent::whole));
  const uint8_t unit_scale = unit_scale_code(frame.quantization.scale_table.value_or(0));
  for (size_t i = 0; i < header.component_count; ++i) {
    const Range range = import_blocks(image[i].plane, unit_scale, frame.blocks[i]);
    frame.beyond_range |= !range.fits(header);
    if (range.most_ac > INT16_MAX) clamp_ac(frame.blocks[i]);
    for (uint32_t band = 0; band < band_count(header); ++band) {
      frame.blocks[i].pad_band(band, header.type.differential);
    }
  }
  return {};
}

Status import_samples(const SampleImage& image, MemoryBudget& memory, FrameData& frame) {
  const FrameHeader& header = frame.header;
  const uint16_t missing = header.type.differential ? 0 : 1 << (header.precision - 1);
  STILLCODEC_TRY(allocate_planes(frame.samples, memory, header, Extent::whole));
  for (size_t i = 0; i < header.component_count; ++i) {
    SamplePlane& plane = frame.samples[i];
    for (uint32_t y = 0; y < plane.size().height; ++y) {
      if (y < image[i].rows.reached()) {
        std::copy_n(image[i].rows.row(y), plane.size().width, plane.row(y));
      } else {
        std::fill_n(plane.row(y), plane.size().width, missing);
      }
    }
    for (uint32_t band = 0; band < band_count(header); ++band) plane.pad_band(band);
  }
  return {};
}

}  // namespace

Status import_frame(const CodedFrame& coded, uint64_t offset, MemoryBudget& memory,
                    FrameData& frame) {
  frame.header = coded.header;
  frame.quantization = {};
  frame.beyond_range = false;
  if (frame.header.size.height == 0) return truncated(offset, "the frame has no rows");
  separate_ids(frame.header);
  return coded.samples != nullptr ? import_samples(*coded.samples, memory, frame)
                                  : import_coefficients(*coded.coefficients, offset, memory, frame);
}

}  // namespace stillcodec::jpeg::encode
