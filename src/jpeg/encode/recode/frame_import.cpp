#include "jpeg/encode/recode/frame_import.h"

#include <algorithm>
#include <cstdlib>

#include "jpeg/encode/frame/block.h"
#include "jpeg/encode/recode/block_import.h"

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

void transpose(QuantizationTable& table) {
  for (size_t row = 1; row < 8; ++row) {
    for (size_t column = 0; column < row; ++column) {
      std::swap(table[8 * row + column], table[8 * column + row]);
    }
  }
}

// Whether any order of blocks gives categories that T.81 Tables F.1, F.2, F.6 and F.7 have.
bool is_in_range(const BlockImporter& blocks, const FrameHeader& header) {
  const bool differential = header.type.differential;
  const int32_t widest_dc = differential ? std::max(blocks.most_dc(), -blocks.least_dc())
                                         : blocks.most_dc() - blocks.least_dc();
  return widest_dc < 8 << header.precision && blocks.most_ac() < (differential ? 8 : 4)
                                                                     << header.precision;
}

// Where the data unit at x, y of `part` goes.
Rect place_of(uint32_t x, uint32_t y, const Rect& part, Orientation turn) {
  return turn.to_upright({x - part.x, y - part.y, 1, 1}, part.size());
}

void import_row(const jpeg::BlockPlane& from, uint32_t y, const Rect& part, Orientation turn,
                uint8_t unit_scale, BlockImporter& importer, BlockPlane& to) {
  static constexpr dsp::Block kBlank{};
  const bool reached = y < from.blocks.reached();
  const dsp::Block* blocks = reached ? from.blocks.row(y) : nullptr;
  const uint8_t* scales = reached && from.scales.configured() ? from.scales.row(y) : nullptr;
  for (uint32_t x = part.x; x < part.right(); ++x) {
    const Rect place = place_of(x, y, part, turn);
    importer.import(reached ? blocks[x] : kBlank, to.block(place.x, place.y));
    *to.scale_code(place.x, place.y) = scales != nullptr && scales[x] != 0 ? scales[x] : unit_scale;
  }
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

Status import_coefficients(const CodedFrame& coded, const FrameEdit& edit, MemoryBudget& memory,
                           FrameData& frame) {
  const CoefficientImage& image = *coded.coefficients;
  const FrameHeader& header = frame.header;
  STILLCODEC_TRY(import_quantization(image, coded.offset, frame));
  for (size_t slot = 0; edit.turn.transposes() && slot < kTableSlots; ++slot) {
    transpose(frame.quantization.tables[slot]);
  }
  STILLCODEC_TRY(allocate_planes(frame.blocks, memory, header, Extent::whole));
  const uint8_t unit_scale = unit_scale_code(frame.quantization.scale_table.value_or(0));
  for (size_t i = 0; i < header.component_count; ++i) {
    const Rect part = edit.units_of(coded.header, i);
    BlockImporter importer(edit.turn);
    for (uint32_t y = part.y; y < part.bottom(); ++y) {
      import_row(image[i].plane, y, part, edit.turn, unit_scale, importer, frame.blocks[i]);
    }
    frame.beyond_range |= !is_in_range(importer, header);
    if (importer.most_ac() > INT16_MAX) clamp_ac(frame.blocks[i]);
    for (uint32_t band = 0; band < band_count(header); ++band) {
      frame.blocks[i].pad_band(band, header.type.differential);
    }
  }
  return {};
}

Status import_samples(const CodedFrame& coded, const FrameEdit& edit, MemoryBudget& memory,
                      FrameData& frame) {
  const SampleImage& image = *coded.samples;
  const FrameHeader& header = frame.header;
  const uint16_t missing = header.type.differential ? 0 : 1 << (header.precision - 1);
  STILLCODEC_TRY(allocate_planes(frame.samples, memory, header, Extent::whole));
  for (size_t i = 0; i < header.component_count; ++i) {
    SamplePlane& plane = frame.samples[i];
    const Rect part = edit.units_of(coded.header, i);
    for (uint32_t y = part.y; y < part.bottom(); ++y) {
      const uint16_t* row = y < image[i].rows.reached() ? image[i].rows.row(y) : nullptr;
      if (row != nullptr && edit.turn.number == 1) {
        std::copy_n(row + part.x, part.width, plane.row(y - part.y));
        continue;
      }
      for (uint32_t x = part.x; x < part.right(); ++x) {
        const Rect place = place_of(x, y, part, edit.turn);
        plane.row(place.y)[place.x] = row != nullptr ? row[x] : missing;
      }
    }
    for (uint32_t band = 0; band < band_count(header); ++band) plane.pad_band(band);
  }
  return {};
}

}  // namespace

Status import_frame(const CodedFrame& coded, const FrameEdit& edit, MemoryBudget& memory,
                    FrameData& frame) {
  frame.header = edit.apply(coded.header);
  frame.quantization = {};
  frame.beyond_range = false;
  separate_ids(frame.header);
  return coded.samples != nullptr ? import_samples(coded, edit, memory, frame)
                                  : import_coefficients(coded, edit, memory, frame);
}

}  // namespace stillcodec::jpeg::encode
