#include "spiff/profile.h"

namespace stillcodec::spiff {
namespace {

const char* unmet_continuous_tone(const Header& header, const Usage& usage) {
  const bool base = usage.process == kBaseline && usage.scans == 1;
  const bool progressive = usage.process == kSpectralSelection || usage.process == kFullProgression;
  if (header.profile == Profile::base && !base) return "baseline JPEG in one scan";
  if (!base && !progressive) return "baseline JPEG in one scan, or progressive Huffman of 8 bits";
  if (usage.extensions) return "JPEG without the extensions of T.84";
  const ColorSpace space = color_space_of(header.color_space);
  if (space != ColorSpace::ycbcr && space != ColorSpace::gray) return "YCbCr or grey";
  return usage.orientation ? "a directory without an orientation" : nullptr;
}

const char* unmet_fax(const Header& header, const Usage& usage) {
  const ColorSpace space = color_space_of(header.color_space);
  if (header.profile == Profile::bilevel_fax) {
    if (header.compression < Compression::mh || header.compression > Compression::jbig) {
      return "MH, MR, MMR or JBIG";
    }
    if (usage.beyond_t85) return "JBIG within T.85: one layer, and none of the options for more";
    return space == ColorSpace::bilevel && header.bit_depth == 1 ? nullptr
                                                                 : "one bit in which 1 is black";
  }
  if (header.compression != Compression::jpeg || space != ColorSpace::cielab) return "CIELab JPEG";
  return header.bit_depth == 8 || header.bit_depth == 12 ? nullptr : "samples of 8 or 12 bits";
}

}  // namespace

const char* unmet_demand(const Header& header, const Usage& usage) {
  if (header.profile == Profile::none) return nullptr;
  if (usage.indirect_data) return "a file without indirect data";
  return header.profile <= Profile::progressive ? unmet_continuous_tone(header, usage)
                                                : unmet_fax(header, usage);
}

}  // namespace stillcodec::spiff
