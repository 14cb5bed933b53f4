#include "conformance/reference/scan_reader.h"

#include <algorithm>

#include "jpeg/syntax/predictor.h"

namespace stillcodec::conformance {

ScanReader::ScanReader(const ScanCoding& coding, const Rect& area, CodedFrame& frame)
    : coding_(coding), frame_(frame), layout_(jpeg::layout_of(coding.scan, coding.frame, area)) {}

Status ScanReader::prepare(MemoryBudget& memory, bool keep_values) {
  for (size_t j = 0; j < coding_.scan.component_count; ++j) {
    if (component(j).units.area() == 0) STILLCODEC_TRY(allocate(memory, j, keep_values));
    if (!coding_.frame.type.lossless()) continue;
    const uint32_t width = layout_.mcus.width * layout_.component[j].units_per_mcu.horizontal;
    STILLCODEC_TRY(rows_[j].resize(memory, uint64_t{width} * kRowsKept));
  }
  return coding_.frame.type.arithmetic ? create_arithmetic_reader(coding_, reader_)
                                       : create_huffman_reader(coding_, reader_);
}

Status ScanReader::allocate(MemoryBudget& memory, size_t j, bool keep_values) {
  const jpeg::FrameHeader& header = coding_.frame;
  const Sampling max = header.max_sampling();
  const Sampling own = header.component[coding_.scan.component[j].index].sampling;
  const uint32_t unit = header.type.unit_size();
  CodedComponent& coded = component(j);
  coded.units = {ceil_div(header.size.width, unit * max.horizontal) * own.horizontal,
                 ceil_div(header.size.height, unit * max.vertical) * own.vertical};
  if (header.type.progressive()) STILLCODEC_TRY(coded.nonzero.resize(memory, coded.units.area()));
  if (!keep_values) return {};

  // What no scan covers is neutral (T.84 D.3).
  STILLCODEC_TRY(coded.values.resize(memory, coded.units.area() * unit * unit));
  if (!header.type.lossless()) return coded.scales.resize(memory, coded.units.area());
  const int neutral = header.type.differential ? 0 : 1 << (header.precision - 1);
  std::fill(coded.values.begin(), coded.values.end(), static_cast<int16_t>(neutral));
  return {};
}

std::optional<UnitReader::Fault> ScanReader::read(Bytes segment, uint32_t first_mcu,
                                                  uint32_t count) {
  reader_->start(segment);
  first_mcu_row_ = first_mcu / layout_.mcus.width;
  scale_ = jpeg::kUnitScale;
  last_dc_ = {};
  const auto read_unit =
      coding_.frame.type.lossless() ? &ScanReader::read_sample : &ScanReader::read_block;
  for (uint32_t mcu = first_mcu; mcu - first_mcu < count && !reader_->fault; ++mcu) {
    const uint32_t column = mcu % layout_.mcus.width;
    const uint32_t row = mcu / layout_.mcus.width;
    for (size_t j = 0; j < coding_.scan.component_count; ++j) {
      const auto [across, down] = layout_.component[j].units_per_mcu;
      for (uint32_t y = row * down; y < (row + 1) * down; ++y) {
        for (uint32_t x = column * across; x < (column + 1) * across; ++x) {
          (this->*read_unit)(j, x, y);
        }
      }
    }
  }
  reader_->finish();
  return reader_->fault;
}

std::optional<size_t> ScanReader::index_in_frame(size_t j, uint32_t x, uint32_t y) const {
  const Size units = component(j).units;
  x += layout_.component[j].first_column;
  y += layout_.component[j].first_row;
  if (x >= units.width || y >= units.height) return std::nullopt;
  return size_t{y} * units.width + x;
}

void ScanReader::read_block(size_t j, uint32_t x, uint32_t y) {
  const jpeg::ScanHeader& scan = coding_.scan;
  CodedComponent& coded = component(j);
  const std::optional<size_t> index = index_in_frame(j, x, y);
  const bool kept = index && !coded.values.empty();
  uint64_t no_history = 0;
  const Block block{kept ? &coded.values[*index * 64] : spare_block_.data(),
                    index && !coded.nonzero.empty() ? coded.nonzero[*index] : no_history};

  if (scan.spectral_start == 0 && scan.high_bit != 0) {
    block.set(0, block.values[0] | static_cast<int32_t>(reader_->dc_refinement() << scan.low_bit));
  } else if (scan.spectral_start == 0) {
    const int32_t prediction = coding_.frame.type.differential ? 0 : last_dc_[j];
    reader_->scale_code.reset();
    last_dc_[j] = static_cast<int16_t>(prediction + reader_->dc_difference(j));
    block.set(0, last_dc_[j] * (1 << scan.low_bit));
    if (reader_->scale_code) {
      scale_ = jpeg::quantizer_scale(*coding_.scale_table, *reader_->scale_code);
    }
    if (kept) coded.scales[*index] = scale_;
  }
  if (scan.spectral_end == 0) return;
  scan.high_bit == 0 ? reader_->ac_first(j, block) : reader_->ac_refinement(j, block);
}

// H.1.2.1 and H.1.2.3.1
void ScanReader::read_sample(size_t j, uint32_t x, uint32_t y) {
  const size_t width = rows_[j].size() / kRowsKept;
  Neighbour* const here = &rows_[j][y % kRowsKept * width + x];
  const Neighbour* const above = &rows_[j][(y - 1) % kRowsKept * width + x];
  const bool first_row = y == first_mcu_row_ * layout_.component[j].units_per_mcu.vertical;
  const uint32_t shift = coding_.scan.low_bit;

  int32_t prediction = 0;
  if (x == 0) {
    prediction = first_row ? (1 << (coding_.frame.precision - 1)) >> shift : above->sample;
  } else {
    prediction = jpeg::predict(first_row ? 1 : coding_.scan.spectral_start, here[-1].sample,
                               above->sample, above[-1].sample);
  }
  if (coding_.frame.type.differential) prediction = 0;
  here->difference = reader_->sample_difference(j, x == 0 ? 0 : here[-1].difference,
                                                first_row ? 0 : above->difference);
  here->sample = static_cast<uint16_t>(prediction + here->difference);

  CodedComponent& coded = component(j);
  if (coded.values.empty()) return;
  if (const std::optional<size_t> index = index_in_frame(j, x, y)) {
    coded.values[*index] = static_cast<int16_t>(here->sample << shift);
  }
}

}  // namespace stillcodec::conformance
