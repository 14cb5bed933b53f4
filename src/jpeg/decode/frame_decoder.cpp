#include "jpeg/decode/frame_decoder.h"

#include <algorithm>

#include "jpeg/decode/scan/block_scan.h"
#include "jpeg/decode/scan_rules.h"
#include "jpeg/syntax/forecast.h"

namespace stillcodec::jpeg {

using Kept = FramePlan::Kept;

Status FrameDecoder::start(FrameListener& listener, const FramePlan& plan) {
  listener_ = &listener;
  plan_ = plan;
  coding_.passed_over_bytes = false;
  STILLCODEC_TRY(components_.create(header_.component_count));
  if (header_.type.lossless()) {
    plan_.kept = Kept::current;
    return {};
  }
  // Each component takes its memory at its first scan, so the last might fail after seconds of
  // work.
  uint64_t blocks = 0;
  for (uint32_t c = 0; c < header_.component_count; ++c) {
    blocks += uint64_t{block_columns(c)} * block_rows(c).reserved();
  }
  STILLCODEC_TRY(context_.memory.check(blocks * sizeof(dsp::Block)));
  return coefficients_.create();
}

Result<bool> FrameDecoder::begin_scan(const ScanStart& start) {
  if (scans_ != 0) STILLCODEC_TRY(settle_height(start.offset));
  STILLCODEC_TRY(context_.options.limits.check_scans(scans_ + 1));
  scan_decoder_.reset();
  STILLCODEC_TRY(set_up_scan(start));
  STILLCODEC_ASSIGN(McuDecoder* const mcus, create_mcu_decoder());
  ++scans_;
  listener_->scan_begun();
  // AC coefficients cannot show in a component that is left out, or scaled to one sample a block.
  const bool unseen = scan_.header.spectral_start != 0 && header_.type.progressive() &&
                      !listener_->needs_detail(scan_.header.component[0].index);
  if (unseen || scan_area_.y >= plan_.wanted_lines) {
    STILLCODEC_TRY(end_scan(ScanState::complete));
    return false;
  }
  scan_decoder_.emplace(context_, coding_, *mcus, static_cast<ScanListener&>(*this),
                        ScanExtent{scan_.layout.mcus, rows_for(plan_.wanted_lines),
                                   height_.is_open() && !scan_regional_,
                                   scans_ == 1 && !scan_regional_ && height_.may_rise()});
  return true;
}

Status FrameDecoder::set_up_scan(const ScanStart& start) {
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
  const bool is_patch = scan_regional_ && header_.type.progressive() && takes_patch();
  const bool in_place = plan_.kept != Kept::current && !is_patch;
  STILLCODEC_TRY(check_region(scan_area_, header_, in_place, start.offset));
  scan_.layout =
      layout_of(scan_.header, header_, in_place ? scan_area_ : Rect::of(scan_area_.size()));
  if (is_patch) STILLCODEC_TRY(place_patches());
  return check_progression();
}

// Component refinement may start anywhere (T.84 B.4.3). A component that is coded all over the
// frame has its blocks on the frame's MCUs, and so must any scan that refines them.
bool FrameDecoder::takes_patch() const {
  const auto components = scan_.header.components();
  return !starts_on_mcu(scan_area_, header_) && !height_.is_open() &&
         std::none_of(components.begin(), components.end(), [&](const ScanComponent& each) {
           return components_[each.index].progression.has_dc();
         });
}

Status FrameDecoder::place_patches() {
  const Sampling max = header_.max_sampling();
  for (uint32_t j = 0; j < scan_.header.component_count; ++j) {
    const uint32_t index = scan_.header.component[j].index;
    const Sampling sampling = header_.component[index].sampling;
    const Size corner = subsampled({scan_area_.x, scan_area_.y}, sampling, max);
    const Size size = subsampled(scan_area_.size(), sampling, max);
    const Rect area{corner.width, corner.height, size.width, size.height};
    const auto rows_for_lines = [&](uint32_t lines) {
      return round_up(ceil_div(lines, 8), sampling.vertical);
    };

    auto& patches = coefficients_[index].patches;
    uint32_t& row = scan_.layout.component[j].first_row =
        rows_for_lines(header_.component_size(index).height);
    const auto* patch = patches.begin();
    for (; patch != patches.end() && patch->area != area; ++patch)
      row += rows_for_lines(patch->area.height);
    if (patch == patches.end()) STILLCODEC_TRY(patches.push_back(context_.memory, {area, row}));
  }
  return {};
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
  const uint32_t rows = ceil_div(lines, 8 * header_.max_sampling().vertical);
  const uint32_t ring = plan_.kept == Kept::all ? 0 : plan_.kept == Kept::last_two ? 2 : 1;
  return {height_.is_open() ? 0 : rows * vertical, ring * vertical};
}

Result<McuDecoder*> FrameDecoder::create_mcu_decoder() {
  if (header_.type.lossless()) {
    STILLCODEC_TRY(LosslessScan::create(scan_, coding_, context_.memory, lossless_scan_));
    return lossless_scan_.get();
  }
  BlockScanSetup setup{scan_, coding_, {}, {}};
  STILLCODEC_ASSIGN(setup.tables, select_tables(scan_, coding_));
  for (uint32_t j = 0; j < scan_.header.component_count; ++j) {
    const uint32_t index = scan_.header.component[j].index;
    STILLCODEC_TRY(prepare_plane(index));
    setup.planes[j] = &coefficients_[index].plane;
  }
  const auto create_scan = header_.type.arithmetic      ? create_arithmetic_dct
                           : header_.type.progressive() ? create_huffman_progressive
                                                        : create_huffman_sequential;
  STILLCODEC_TRY(create_scan(setup, block_scan_));
  return block_scan_.get();
}

Status FrameDecoder::prepare_plane(uint32_t index) {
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
  if (!first_scan && plan_.kept != Kept::current) return {};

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
  if (state != ScanState::needs_input) STILLCODEC_TRY(end_scan(state));
  return state;
}

Status FrameDecoder::end_scan(ScanState state) {
  for (const ScanComponent& each : scan_.header.components()) {
    if (scan_regional_ || state == ScanState::cut) break;
    Progression& progression = components_[each.index].progression;
    header_.type.progressive() ? progression.record(scan_.header) : progression.record_all();
  }
  return listener_->scan_ended(state);
}

Status FrameDecoder::define_lines(uint32_t lines, uint64_t offset) {
  const bool lowers = lines != 0 && lines < header_.size.height;
  if (lowers && listener_->streams_rows() && height_.places_rows()) {
    return context_.warn(malformed(offset,
                                   "a DNL segment lowers the height to {} lines, but the rows have "
                                   "been turned upright already, so the height stays {}",
                                   lines, header_.size.height));
  }
  STILLCODEC_ASSIGN(const bool changed, height_.define(lines, scans_, offset));
  return changed ? listener_->height_settled() : Status();
}

Status FrameDecoder::settle_height(uint64_t offset) {
  if (!height_.is_open()) return {};
  STILLCODEC_TRY(height_.settle(lines_reached_,
                                scan_decoder_ ? scan_decoder_->ending() : ScanEnding{}, offset));
  return listener_->height_settled();
}

Status FrameDecoder::foresee_height(uint32_t lines) {
  if (lines == 0 && !header_.type.arithmetic) return {};
  return height_.check(lines != 0 ? lines : header_.size.height);
}

Result<bool> FrameDecoder::raise_height(uint32_t lines) {
  if (lines <= header_.size.height) return false;
  STILLCODEC_TRY(height_.raise(lines));
  scan_area_ = Rect::of(header_.size);
  scan_.layout.mcus.height = rows_for(lines);
  STILLCODEC_TRY(listener_->height_settled());
  // What was the padding of the last row is a part of the picture now.
  STILLCODEC_TRY(listener_->row_decoded(last_row_));
  return true;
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

Rect FrameDecoder::area_of_row(uint32_t row) const {
  return Rect::between(scan_area_.x, scan_area_.y + lines_in(row), scan_area_.right(),
                       scan_area_.y + lines_in(row + 1));
}

Status FrameDecoder::end_row(uint32_t row) {
  const Rect area = area_of_row(row);
  last_row_ = row;
  lines_reached_ = std::max(lines_reached_, area.bottom());
  if (height_.is_open()) STILLCODEC_TRY(height_.check(area.y));
  return listener_->row_decoded(row);
}

bool FrameDecoder::complete() const {
  return scans_ != 0 &&
         std::all_of(components_.begin(), components_.end(),
                     [](const ComponentState& each) { return each.progression.complete(); });
}

Status FrameDecoder::finish(bool whole, uint64_t offset) {
  STILLCODEC_TRY(settle_height(offset));
  if (!whole) return {};
  for (uint32_t c = 0; c < header_.component_count; ++c) {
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
  if (complete() || !(coding_.passed_over_bytes || lacks_dc)) return {};
  return context_.warn(truncated(offset, "a scan of the progressive frame is missing"));
}

}  // namespace stillcodec::jpeg
