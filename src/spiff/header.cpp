#include "spiff/header.h"

#include <algorithm>
#include <array>

namespace stillcodec::spiff {
namespace {

constexpr std::array kColorSpaces{ColorSpace::bilevel,
                                  ColorSpace::ycbcr_709,
                                  ColorSpace::unknown,
                                  ColorSpace::ycbcr,
                                  ColorSpace::ycbcr_601_video,
                                  ColorSpace::unknown,
                                  ColorSpace::unknown,
                                  ColorSpace::unknown,
                                  ColorSpace::gray,
                                  ColorSpace::photo_ycc,
                                  ColorSpace::rgb,
                                  ColorSpace::cmy,
                                  ColorSpace::cmyk,
                                  ColorSpace::ycck,
                                  ColorSpace::cielab,
                                  ColorSpace::bilevel_inverted};

}  // namespace

Resolution Header::resolution() const {
  // An aspect ratio has whole numbers. Real writers also store 300 dpi as the integer 300, which as
  // a fixed-point number would be under one dot in an inch.
  const double per_inch =
      std::max(horizontal_resolution, vertical_resolution) * (resolution_unit == 2 ? 2.54 : 1);
  const double one = resolution_unit == 0 || per_inch < 65536 ? 1 : 65536;
  return {static_cast<Resolution::Unit>(resolution_unit), horizontal_resolution / one,
          vertical_resolution / one};
}

bool Header::is_gray_fax() const {
  return color_space_of(color_space) == ColorSpace::cielab && components == 1 &&
         compression == Compression::jpeg;
}

Header read_header(Bytes file) {
  ByteReader reader(file.subspan(kMagic.size()));
  Header header;
  header.length = reader.u16();
  reader.take(kIdentifier.size());
  header.version = reader.u16();
  header.profile = static_cast<Profile>(reader.u8());
  header.components = reader.u8();
  header.size.height = reader.u32();
  header.size.width = reader.u32();
  header.color_space = reader.u8();
  header.bit_depth = reader.u8();
  header.compression = static_cast<Compression>(reader.u8());
  header.resolution_unit = reader.u8();
  header.vertical_resolution = reader.u32();
  header.horizontal_resolution = reader.u32();
  return header;
}

ColorSpace color_space_of(uint8_t code) {
  return code < kColorSpaces.size() ? kColorSpaces[code] : ColorSpace::unknown;
}

uint8_t code_of(ColorSpace space) {
  return static_cast<uint8_t>(std::find(kColorSpaces.begin(), kColorSpaces.end(), space) -
                              kColorSpaces.begin());
}

}  // namespace stillcodec::spiff
