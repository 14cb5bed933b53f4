#include "jpeg/syntax/scan_header.h"

#include <algorithm>

namespace stillcodec::jpeg {

Status read_scan_header(const Segment& segment, ScanHeader& scan) {
  ByteReader reader = segment.reader();
  const uint8_t count = reader.u8();
  if (count < 1 || count > kMaxScanComponents) {
    return malformed(segment.offset, "SOS has {} components, but must have 1 to 4", count);
  }
  scan.component_count = count;
  for (ScanComponent& component : std::span(scan.component).first(count)) {
    component.id = reader.u8();
    const uint8_t tables = reader.u8();
    component.dc_table = tables >> 4;
    component.ac_table = tables & 15;
  }
  scan.spectral_start = reader.u8();
  scan.spectral_end = reader.u8();
  const uint8_t bits = reader.u8();
  scan.high_bit = bits >> 4;
  scan.low_bit = bits & 15;
  return segment.check_length(reader);
}

Status match_components(ScanHeader& scan, const FrameHeader& frame, uint64_t offset,
                        uint32_t first_choice) {
  for (size_t j = 0; j < scan.component_count; ++j) {
    ScanComponent& wanted = scan.component[j];
    const auto earlier = scan.components().first(j);
    bool found = false;
    for (uint32_t step = 0; step < frame.component_count && !found; ++step) {
      wanted.index = static_cast<uint8_t>((first_choice + step) % frame.component_count);
      found = frame.component[wanted.index].id == wanted.id &&
              std::none_of(earlier.begin(), earlier.end(),
                           [&](const ScanComponent& taken) { return taken.index == wanted.index; });
    }
    if (!found) {
      return malformed(offset, "SOS names component {}, which the frame does not have", wanted.id);
    }
  }
  return {};
}

ScanLayout layout_of(const ScanHeader& scan, const FrameHeader& frame, const Rect& area) {
  const Sampling max = frame.max_sampling();
  const uint32_t unit = frame.type.unit_size();
  const bool interleaved = scan.component_count > 1;
  ScanLayout layout;
  layout.mcus = {ceil_div(area.width, unit * max.horizontal),
                 ceil_div(area.height, unit * max.vertical)};
  for (size_t j = 0; j < scan.component_count; ++j) {
    const Sampling sampling = frame.component[scan.component[j].index].sampling;
    const Sampling per_mcu = interleaved ? sampling : Sampling{};
    const Size corner = subsampled({area.x, area.y}, sampling, max);
    layout.component[j] = {per_mcu, corner.width / unit, corner.height / unit};
    layout.units_per_mcu += uint32_t{per_mcu.horizontal} * per_mcu.vertical;
    if (!interleaved) {
      const Size size = subsampled(area.size(), sampling, max);
      layout.mcus = {ceil_div(size.width, unit), ceil_div(size.height, unit)};
    }
  }
  return layout;
}

}  // namespace stillcodec::jpeg
