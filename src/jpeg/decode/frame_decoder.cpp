#include "jpeg/decode/frame_decoder.h"

#include <algorithm>

#include "dsp/upsample.h"
#include "jpeg/decode/scan/block_scan.h"
#include "jpeg/decode/scan_rules.h"
#include "jpeg/syntax/forecast.h"

namespace stillcodec::jpeg {

FrameDecoder::FrameDecoder(DecodeContext& context, CodingState& coding, FrameListener& listener,
                           const FrameHeader& header, bool doubts_height)
    : context_(context),
      coding_(coding),
      listener_(listener),
      header_(header),
      provisional_(header.size.height == 0 || header.size.height == kProvisionalHeight ||
                   doubts_height),
      claimed_height_(header.size.height),
      coefficients_(header_, context.options.idct) {
  if (claimed_height_ == 0) header_.size.height = kProvisionalHeight;
}

Result<bool> FrameDecoder::begin_scan(const ScanStart& start) {
  if (scans_ == 0) {
    coding_.passed_over_bytes = false;
    STILLCODEC_TRY(components_.create(header_.component_count));
    if (!header_.type.lossless()) {
      STILLCODEC_TRY(check_memory());
      STILLCODEC_TRY(coefficients_.create());
    }
  }
  STILLCODEC_TRY(context_.options.limits.check_scans(scans_ + 1));
  // Of components that share an id, a scan means the next that has had none.
  const auto* fresh = std::find_if(components_.begin(), components_.end(),
                                   [](const ComponentState& each) { return !each.scanned; });
  scan_ = {header_.type, header_.precision, start.header,
           {},           start.offset,      context_.options.quirks};
  STILLCODEC_TRY(
      match_components(scan_.header, header_, start.offset, fresh - components_.begin()));
  STILLCODEC_TRY(settle_parameters(context_, scan_));
  scan_regional_ = start.region.has_value();
  scan_area_ = start.region.value_or(Rect::of(header_.size));
  STILLCODEC_TRY(check_region(scan_area_, header_, !passes_blocks_on() && !header_.type.lossless(),
                              start.offset));
  STILLCODEC_TRY(check_progression());
  scan_.layout = layout_of(scan_.header, header_,
                           passes_blocks_on() ? Rect::of(scan_area_.size()) : scan_area_);

  McuDecoder* mcus = nullptr;
  if (header_.type.lossless()) {
    STILLCODEC_TRY(LosslessScan::create(scan_, coding_, context_.memory, lossless_scan_));
    mcus = lossless_scan_.get();
  } else {
    STILLCODEC_TRY(create_block_scan());
    mcus = block_scan_.get();
  }
  ++scans_;
  // AC coefficients cannot show in a component that is left out, or scaled to one sample a block.
  const bool unseen = scan_.header.spectral_start != 0 && header_.type.progressive() &&
                      !listener_.needs_detail(scan_.header.component[0].index);
  if (unseen || scan_area_.y >= plan_.wanted_lines) {
    end_scan(false);
    return false;
  }
  scan_decoder_.emplace(
      context_, coding_, *mcus, static_cast<ScanListener&>(*this),
      ScanExtent{scan_.layout.mcus, rows_for(plan_.wanted_lines), provisional_ && !scan_regional_});
  return true;
}

Status FrameDecoder::check_progression() {
  for (const ScanComponent& each : scan_.header.components()) {
    ComponentState& state = components_[each.index];
    if (!header_.type.progressive()) {
      if (state.progression.complete()) {
        return malformed(scan_.offset, "component {} has a second sequential scan", each.id);
      }
    } else if (const bool continues = state.progression.continued_by(scan_.header);
               !state.has_regions &&
               (!continues || (scan_.codes_ac() && !state.progression.has_dc()))) {
      STILLCODEC_TRY(context_.warn(
          malformed(scan_.offset,
                    "a scan of component {} does not follow on from its earlier scans", each.id),
          !continues));
    }
    state.scanned = true;
    state.has_regions |= scan_regional_;
  }
  return {};
}

uint32_t FrameDecoder::block_columns(uint32_t component) const {
  return ceil_div(header_.size.width, 8 * header_.max_sampling().horizontal) *
         header_.component[component].sampling.horizontal;
}

RowPlan FrameDecoder::block_rows(uint32_t component) const {
  const uint32_t vertical = header_.component[component].sampling.vertical;
  const uint32_t lines = std::min(header_.size.height, plan_.wanted_lines);
  // A streamed row of pixels may need the MCU row above as well.
  return {provisional_ ? 0 : ceil_div(lines, 8 * header_.max_sampling().vertical) * vertical,
          passes_blocks_on() ? vertical
          : plan_.streamed   ? 2U * vertical
                             : 0};
}

// Each component takes its memory at its first scan, so the last might fail after seconds of work.
Status FrameDecoder::check_memory() const {
  uint64_t blocks = 0;
  for (uint32_t c = 0; c < header_.component_count; ++c) {
    blocks += uint64_t{block_columns(c)} * block_rows(c).reserved();
  }
  return context_.memory.check(blocks * sizeof(dsp::Block));
}

Status FrameDecoder::create_block_scan() {
  BlockScanSetup setup{scan_, coding_, {}, {}};
  STILLCODEC_ASSIGN(setup.tables, select_tables(scan_, coding_));
  for (uint32_t j = 0; j < scan_.header.component_count; ++j) {
    STILLCODEC_TRY(prepare_plane(j));
    setup.planes[j] = &coefficients_[scan_.header.component[j].index].plane;
  }
  if (header_.type.arithmetic) return create_arithmetic_dct(setup, block_scan_);
  return header_.type.progressive() ? create_huffman_progressive(setup, block_scan_)
                                    : create_huffman_sequential(setup, block_scan_);
}

Status FrameDecoder::prepare_plane(uint32_t j) {
  const uint32_t index = scan_.header.component[j].index;
  const FrameComponent& described = header_.component[index];
  CoefficientImage::Component& component = coefficients_[index];
  BlockPlane& plane = component.plane;
  ++component.revision;
  const bool first_scan = !plane.quantization;
  if (first_scan) {
    plane.quantization = coding_.tables.quantization[described.quantization_table];
    if (!plane.quantization) {
      return malformed(scan_.offset,
                       "component {} uses quantization table {}, which no DQT defines (an "
                       "abbreviated stream needs the tables option)",
                       described.id, described.quantization_table);
    }
    component.steps = dsp::to_block(*plane.quantization);
  }
  if (header_.type.progressive() && plan_.samples == nullptr) {
    Progression after = components_[index].progression;
    component.low_bit_below = after.low_bit(1);
    if (!scan_regional_) after.record(scan_.header);
    component.low_bit_above = after.low_bit(1);
    component.frontier = 0;
  }
  if (!first_scan && !passes_blocks_on()) return {};

  const uint32_t columns = block_columns(index);
  const RowPlan rows = block_rows(index);
  STILLCODEC_TRY(plane.blocks.configure(context_.memory, columns, rows));
  if (header_.type.progressive()) {
    STILLCODEC_TRY(plane.nonzero.configure(context_.memory, columns, rows));
  }
  if (!coding_.scale_table) return {};
  plane.scale_table = *coding_.scale_table;
  return plane.scales.configure(context_.memory, columns, rows);
}

Result<ScanState> FrameDecoder::decode_scan(InputWindow& input) {
  if (!header_.type.lossless()) {
    for (const ScanComponent& each : scan_.header.components()) {
      ++coefficients_[each.index].revision;
    }
  }
  STILLCODEC_ASSIGN(const ScanState state, scan_decoder_->run(input));
  if (state == ScanState::needs_input) return state;
  end_scan(state == ScanState::cut);
  // The rows after the damage were smoothed as if the scan had yet to reach them.
  if (scan_decoder_->damaged() && header_.type.progressive() && plan_.samples == nullptr) {
    STILLCODEC_TRY(listener_.changed(intersect(scan_area_, {0, 0, UINT16_MAX, lines_reached_})));
  }
  return state;
}

void FrameDecoder::end_scan(bool cut) {
  if (scan_regional_ || cut) return;
  for (const ScanComponent& each : scan_.header.components()) {
    Progression& progression = components_[each.index].progression;
    if (header_.type.progressive()) {
      progression.record(scan_.header);
      coefficients_[each.index].low_bit_below = coefficients_[each.index].low_bit_above;
    } else {
      progression.record_all();
    }
  }
}

Status FrameDecoder::foresee_height(uint32_t lines) {
  if (lines == 0 && !header_.type.arithmetic) return {};
  return listener_.check_height(lines != 0 ? lines : header_.size.height);
}

// A row of a scan that is not interleaved is a row of its component's data units.
uint32_t FrameDecoder::rows_for(uint32_t lines) const {
  const Rect area{0, 0, 1, lines - std::min(lines, scan_area_.y)};
  return layout_of(scan_.header, header_, area).mcus.height;
}

uint32_t FrameDecoder::lines_in(uint32_t rows) const {
  const uint32_t units = rows * scan_.layout.component[0].units_per_mcu.vertical;
  return subsampled(units * header_.type.unit_size(), header_.max_sampling().vertical,
                    header_.component[scan_.header.component[0].index].sampling.vertical);
}

Status FrameDecoder::begin_row(uint32_t row) {
  STILLCODEC_TRY(
      context_.spend_samples(uint64_t{scan_.layout.mcus.width} * scan_.layout.units_per_mcu *
                             samples_per_unit(header_.type)));
  if (header_.type.lossless()) return {};
  bool has_regions = false;
  for (uint32_t j = 0; j < scan_.header.component_count; ++j) {
    const auto& [per_mcu, first_column, first_row] = scan_.layout.component[j];
    const uint32_t index = scan_.header.component[j].index;
    STILLCODEC_TRY(coefficients_[index].plane.reach(first_row + (row + 1) * per_mcu.vertical));
    has_regions |= components_[index].has_regions;
  }
  // Sequential decoding writes only the coefficients that are not zero, over an earlier region.
  if (has_regions) {
    block_scan_->begin_row(row);
    block_scan_->discard({0, scan_.layout.mcus.width});
  }
  return {};
}

Status FrameDecoder::end_row(uint32_t row) {
  for (uint32_t j = 0; j < scan_.header.component_count; ++j) {
    if (passes_blocks_on()) {
      STILLCODEC_TRY(merge_row(j, row));
    } else if (!scan_decoder_->damaged()) {
      coefficients_[scan_.header.component[j].index].frontier =
          (row + 1) * scan_.layout.component[j].units_per_mcu.vertical;
    }
  }
  const uint32_t bottom = scan_area_.y + lines_in(row + 1);
  lines_reached_ = std::max(lines_reached_, bottom);
  if (plan_.samples != nullptr && header_.type.progressive()) return {};
  return listener_.changed(
      Rect::between(scan_area_.x, scan_area_.y + lines_in(row), scan_area_.right(), bottom));
}

Status FrameDecoder::merge_row(uint32_t j, uint32_t row) {
  const uint32_t component = scan_.header.component[j].index;
  const uint32_t count = scan_.layout.component[j].units_per_mcu.vertical;
  for (uint32_t i = 0; i < count; ++i) {
    STILLCODEC_TRY(header_.type.lossless() ? merge_line(component, scan_area_, row * count + i,
                                                        lossless_scan_->line(j, i))
                                           : merge_blocks(component, row * count + i, scan_area_));
  }
  return {};
}

Status FrameDecoder::merge_blocks(uint32_t component, uint32_t block_row, const Rect& area) {
  const Size size =
      subsampled(area.size(), header_.component[component].sampling, header_.max_sampling());
  const uint32_t stride = round_up(size.width, 8);
  STILLCODEC_TRY(block_samples_.resize_uninitialized(context_.memory,
                                                     uint64_t{8} * stride + dsp::kRowPadding));
  coefficients_.fill_wide({component, 0, block_row, 0, stride / 8}, block_samples_.data(), stride);
  const auto* lines = reinterpret_cast<const uint16_t*>(block_samples_.data());
  for (uint32_t i = 0; i < 8; ++i) {
    STILLCODEC_TRY(merge_line(component, area, 8 * block_row + i, lines + size_t{i} * stride));
  }
  return {};
}

// `line` counts from the top of the component's part of `area` (T.84 D.2.1).
Status FrameDecoder::merge_line(uint32_t component, const Rect& area, uint32_t line,
                                const uint16_t* values) {
  const Sampling sampling = header_.component[component].sampling;
  const Sampling max = header_.max_sampling();
  const Size corner = subsampled({area.x, area.y}, sampling, max);
  const Size size = subsampled(area.size(), sampling, max);
  if (line >= size.height) return {};
  const ComponentPlace& place = plan_.places[component];
  return plan_.samples->merge(place.plane, place.x + corner.width, place.y + corner.height + line,
                              {values, size.width},
                              header_.type.lossless() ? scan_.header.low_bit : 0, plan_.merge);
}

void FrameDecoder::set_height(uint32_t lines) {
  header_.size.height = lines;
  provisional_ = false;
}

bool FrameDecoder::complete() const {
  return scans_ != 0 &&
         std::all_of(components_.begin(), components_.end(),
                     [](const ComponentState& each) { return each.progression.complete(); });
}

Status FrameDecoder::finish(bool whole, uint64_t offset) {
  for (uint32_t c = 0; c < header_.component_count && whole; ++c) {
    if (components_[c].scanned) continue;
    STILLCODEC_TRY(
        context_.warn(truncated(offset, "component {} has no scan", header_.component[c].id)));
    break;
  }
  if (!header_.type.progressive()) return {};
  // A progression may stop short of its last bit, but not after damage, and not without DC.
  const bool lacks_dc = std::any_of(components_.begin(), components_.end(), [](const auto& each) {
    return each.scanned && !each.has_regions && !each.progression.has_dc();
  });
  if (whole && !complete() && (coding_.passed_over_bytes || lacks_dc)) {
    STILLCODEC_TRY(context_.warn(truncated(offset, "a scan of the progressive frame is missing")));
  }
  const Rect area = Rect::of(header_.size);
  if (plan_.samples == nullptr) {
    return !whole || coefficients_.stop_smoothing() ? listener_.changed(area) : Status();
  }
  for (uint32_t c = 0; c < header_.component_count; ++c) {
    for (uint32_t row = 0; row < coefficients_[c].plane.blocks.reached(); ++row) {
      STILLCODEC_TRY(merge_blocks(c, row, area));
    }
  }
  return listener_.changed(area);
}

}  // namespace stillcodec::jpeg
