#include "jpeg/decode/scan/lossless_scan.h"

#include <algorithm>

#include "jpeg/syntax/predictor.h"

namespace stillcodec::jpeg {
namespace {

// Sums wrap at 16 bits, whatever the precision (H.2.1). `first` is at least 1.
template <uint32_t kSelection>
void add_predictions(const uint16_t* above, uint16_t* line, uint32_t first, uint32_t end) {
  uint16_t left = line[first - 1];
  for (uint32_t x = first; x < end; ++x) {
    left = static_cast<uint16_t>(line[x] + predict(kSelection, left, above[x], above[x - 1]));
    line[x] = left;
  }
}

void add_signed_predictions_6(const uint16_t* above, uint16_t* line, uint32_t first, uint32_t end) {
  const auto as_signed = [](uint16_t sample) { return static_cast<int16_t>(sample); };
  for (uint32_t x = first; x < end; ++x) {
    line[x] += predict(6, as_signed(line[x - 1]), as_signed(above[x]), as_signed(above[x - 1]));
  }
}

constexpr std::array kAddPredictions{add_predictions<1>, add_predictions<2>, add_predictions<3>,
                                     add_predictions<4>, add_predictions<5>, add_predictions<6>,
                                     add_predictions<7>};

}  // namespace

LosslessScan::LosslessScan(const ScanSetup& scan, uint32_t max_sample_bytes)
    : McuDecoder({scan.type.arithmetic, max_sample_bytes * scan.layout.units_per_mcu, false}),
      scan_(scan),
      neutral_(scan.type.differential ? 0 : 1 << (scan.precision - scan.header.low_bit - 1)) {}

Status LosslessScan::allocate(MemoryBudget& memory) {
  uint64_t total = 0;
  for (uint32_t j = 0; j < scan_.header.component_count; ++j) {
    Component& component = components_[j];
    component.per_mcu = scan_.layout.component[j].units_per_mcu;
    component.width = scan_.layout.mcus.width * component.per_mcu.horizontal;
    total += uint64_t{component.width} * (component.per_mcu.vertical + 1);
  }
  STILLCODEC_TRY(samples_.resize(memory, total));
  uint16_t* next = samples_.data();
  for (Component& component : std::span(components_).first(scan_.header.component_count)) {
    for (uint32_t line = 0; line <= component.per_mcu.vertical; ++line, next += component.width) {
      component.lines[line] = next;
    }
  }
  return {};
}

void LosslessScan::restart() {
  restarted_ = true;
  restart_coder();
}

void LosslessScan::begin_row(uint32_t /*row*/) {
  interval_start_.reset();
  for (Component& component : components_) {
    std::swap(component.lines[0], component.lines[component.per_mcu.vertical]);
  }
}

McuProgress LosslessScan::decode(McuRun run, int32_t limit) {
  if (std::exchange(restarted_, false)) interval_start_ = run.first;
  const McuProgress progress = decode_differences(run, limit);
  if (scan_.header.spectral_start != 0 && progress.end > run.first) {
    for (uint32_t j = 0; j < scan_.header.component_count; ++j) {
      reconstruct(components_[j], {run.first, progress.end});
    }
  }
  return progress;
}

// H.1.2.1: the first line of an interval predicts from the left, and other lines start from above.
void LosslessScan::reconstruct(const Component& component, McuRun run) const {
  for (uint32_t index = 1; index <= component.per_mcu.vertical; ++index) {
    const uint16_t* above = component.lines[index - 1];
    uint16_t* line = component.lines[index];
    const bool first_line = index == 1 && interval_start_;
    uint32_t first = run.first * component.per_mcu.horizontal;
    if (first_line && run.first == *interval_start_) {
      line[first++] += neutral_;
    } else if (first == 0) {
      line[first++] += above[0];
    }
    const uint32_t predictor = first_line ? 1 : scan_.header.spectral_start;
    const auto add = predictor == 6 && scan_.quirks.predictor_6 ? add_signed_predictions_6
                                                                : kAddPredictions[predictor - 1];
    add(above, line, first, run.end * component.per_mcu.horizontal);
  }
}

void LosslessScan::discard(McuRun run) {
  for (const Component& component : std::span(components_).first(scan_.header.component_count)) {
    const size_t per_mcu = component.per_mcu.horizontal;
    for (uint32_t index = 1; index <= component.per_mcu.vertical; ++index) {
      uint16_t* line = component.lines[index];
      std::fill(line + run.first * per_mcu, line + run.end * per_mcu, neutral_);
    }
  }
}

}  // namespace stillcodec::jpeg
