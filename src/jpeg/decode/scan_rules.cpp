#include "jpeg/decode/scan_rules.h"

namespace stillcodec::jpeg {
namespace {

Status check_progressive(const ScanHeader& header, uint64_t offset) {
  const uint32_t first = header.spectral_start;
  const uint32_t last = header.spectral_end;
  if (first > last || last > 63 || (first == 0 && last != 0)) {
    return malformed(offset, "a progressive scan cannot cover coefficients {} to {}", first, last);
  }
  if (first != 0 && header.component_count != 1) {
    return malformed(offset, "a scan of AC coefficients has {} components, but may have only one",
                     header.component_count);
  }
  if (header.low_bit > 13 || (header.high_bit != 0 && header.high_bit != header.low_bit + 1)) {
    return malformed(offset, "a progressive scan cannot go from bit {} to bit {}", header.high_bit,
                     header.low_bit);
  }
  return {};
}

Status check_lossless(const ScanSetup& scan) {
  const uint32_t predictor = scan.header.spectral_start;
  if (!scan.type.differential && (predictor < 1 || predictor > 7)) {
    return malformed(scan.offset, "a lossless scan names predictor {}, but must name 1 to 7",
                     predictor);
  }
  if (scan.header.low_bit >= scan.precision) {
    return malformed(scan.offset, "a point transform of {} leaves nothing of {}-bit samples",
                     scan.header.low_bit, scan.precision);
  }
  return {};
}

// Ta has no meaning in a lossless scan (T.81 Table B.3). Some encoders just copy Td there. But a
// scanner that does so for its one component is known to code its samples wrongly as well.
Status check_no_ac_table(DecodeContext& context, const ScanSetup& scan) {
  for (const ScanComponent& each : scan.header.components()) {
    if (each.ac_table == 0) continue;
    const bool suspect = context.info.components == 1;
    return context.warn(
        malformed(scan.offset, "a lossless scan names AC table {}{}", each.ac_table,
                  suspect ? ", as faulty encoders do whose samples come out wrong" : ""),
        suspect);
  }
  return {};
}

}  // namespace

Status settle_parameters(DecodeContext& context, ScanSetup& scan) {
  ScanHeader& header = scan.header;
  if (scan.type.progressive()) return check_progressive(header, scan.offset);

  const bool lossless = scan.type.lossless();
  if (lossless) {
    STILLCODEC_TRY(check_lossless(scan));
    STILLCODEC_TRY(check_no_ac_table(context, scan));
  }
  const ScanHeader given = header;
  if (!lossless || scan.type.differential) header.spectral_start = 0;
  if (!lossless) header.low_bit = 0;
  header.spectral_end = lossless ? 0 : 63;
  header.high_bit = 0;
  if (header.spectral_start == given.spectral_start && header.spectral_end == given.spectral_end &&
      header.high_bit == given.high_bit && header.low_bit == given.low_bit) {
    return {};
  }
  return context.warn_harmless(
      malformed(scan.offset,
                "a sequential scan has Ss, Se, Ah, Al of {}, {}, {}, {} in place of {}, {}, 0, {}",
                given.spectral_start, given.spectral_end, given.high_bit, given.low_bit,
                header.spectral_start, header.spectral_end, header.low_bit));
}

bool starts_on_mcu(const Rect& region, const FrameHeader& frame) {
  const Sampling max = frame.max_sampling();
  const uint32_t unit = frame.type.unit_size();
  return region.x % (unit * max.horizontal) == 0 && region.y % (unit * max.vertical) == 0;
}

Status check_region(const Rect& region, const FrameHeader& frame, bool in_blocks, uint64_t offset) {
  const Sampling max = frame.max_sampling();
  const Size mcu{frame.type.unit_size() * max.horizontal, frame.type.unit_size() * max.vertical};
  if (region.empty() || region.right() > round_up(frame.size.width, mcu.width) ||
      region.bottom() > round_up(frame.size.height, mcu.height)) {
    return malformed(offset, "the SRS region of {} x {} at {}, {} is not inside its frame",
                     region.width, region.height, region.x, region.y);
  }
  if (in_blocks && !starts_on_mcu(region, frame)) {
    return malformed(offset, "the SRS region at {}, {} does not start on an MCU of {} x {}",
                     region.x, region.y, mcu.width, mcu.height);
  }
  return {};
}

}  // namespace stillcodec::jpeg
