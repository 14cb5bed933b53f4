#include "tiff/syntax/description.h"

#include <algorithm>
#include <array>

namespace stillcodec::tiff {
namespace {

ColorSpace color_space_of(const Layout& layout) {
  if (layout.is_bilevel()) {
    const bool inverted = layout.photometric == Photometric::black_is_zero;
    return inverted ? ColorSpace::bilevel_inverted : ColorSpace::bilevel;
  }
  switch (layout.photometric) {
    case Photometric::rgb:
    case Photometric::palette:
      return ColorSpace::rgb;
    case Photometric::cmyk:
      return ColorSpace::cmyk;
    case Photometric::ycbcr:
      return ColorSpace::ycbcr;
    default:
      return ColorSpace::gray;
  }
}

std::optional<Resolution> read_resolution(const Directory& directory) {
  const double x = directory.real(kXResolution, 0);
  const double y = directory.real(kYResolution, x);
  if (x <= 0 || y <= 0) return std::nullopt;
  const uint32_t unit = directory.integer(kResolutionUnit, 2);
  return Resolution{static_cast<Resolution::Unit>(unit - 1 < 3 ? unit - 1 : 1), x, y};
}

}  // namespace

void describe(const Directory& directory, const Layout& layout, ImageInfo& info) {
  const Compression compression = layout.compression;
  info.format = is_jpeg(compression)   ? Format::jpeg
                : is_jbig(compression) ? Format::jbig
                : is_fax(compression)  ? Format::fax
                                       : Format::raw;
  info.container = Container::tiff;
  info.size = layout.size;
  info.components = layout.native_format().channels;
  info.bit_depth = layout.native_format().bit_depth;
  info.color_space = color_space_of(layout);
  info.has_alpha = layout.alpha != Layout::Alpha::none;
  if (layout.photometric == Photometric::ycbcr) info.sampling[0] = layout.ycbcr.subsampling;
  const uint32_t orientation = directory.integer(kOrientation, 1);
  info.orientation = {static_cast<uint8_t>(orientation - 1 < 8 ? orientation : 1)};
  info.resolution = read_resolution(directory);
  if (layout.is_tiled) info.tiling = {Tiling::Type::simple, layout.chunk};
  info.tiff = {name_of(compression), name_of(layout.photometric), layout.header.is_big};
}

Status read_metadata(const Directory& directory, Metadata& metadata) {
  constexpr std::array<std::pair<Tag, MetadataKind>, 4> kItems{
      {{kIccProfile, MetadataKind::icc},
       {kXmp, MetadataKind::xmp},
       {kIptc, MetadataKind::iptc},
       {kImageDescription, MetadataKind::comment}}};
  File& file = directory.file();
  for (const auto& [tag, kind] : kItems) {
    const Range range = directory.find(tag).range();
    if (range.length != 0) STILLCODEC_TRY(metadata.check_room(range.length));
    file.read(range);
  }
  if (file.is_waiting()) return {};
  for (const auto& [tag, kind] : kItems) {
    const Range range = directory.find(tag).range();
    Bytes bytes = file.read(range);
    if (bytes.size() < range.length) continue;
    const bool is_text = kind == MetadataKind::comment || kind == MetadataKind::xmp;
    while (is_text && !bytes.empty() && bytes.back() == 0) bytes = bytes.first(bytes.size() - 1);
    if (!bytes.empty()) STILLCODEC_TRY(metadata.add(kind, bytes));
  }
  return {};
}

}  // namespace stillcodec::tiff
