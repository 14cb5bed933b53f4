#include "jpeg/decode/application_segments.h"

#include "jpeg/metadata/photoshop.h"
#include "jpeg/syntax/application.h"
#include "jpeg/syntax/exif.h"
#include "jpeg/syntax/tiff.h"

namespace stillcodec::jpeg {

ApplicationSegments::ApplicationSegments(DecodeContext& context)
    : context_(context),
      in_spiff_(context.info.container == Container::spiff),
      spiff_color_space_(in_spiff_ ? context.info.color_space : ColorSpace::unknown),
      profile_(context.file_memory, context.metadata) {}

Status ApplicationSegments::read(const Segment& segment, bool before_scans) {
  const bool follows_exif = std::exchange(in_exif_, false);
  if (segment.marker == kCom) {
    return context_.metadata.add(MetadataKind::comment, segment.parameters);
  }
  using Kind = Application::Kind;
  const auto [kind, payload] = identify_application(segment);
  if (kind == Kind::icc) return profile_.add(ByteReader(payload));
  if (kind == Kind::exif) return read_exif(payload, follows_exif);
  if (kind == Kind::xmp || kind == Kind::extended_xmp || kind == Kind::photoshop) {
    return read_description({kind, payload}, segment.offset);
  }
  if (before_scans && kind == Kind::jfif) read_jfif(ByteReader(payload));
  if (before_scans && kind == Kind::adobe && payload.size() >= 7) adobe_transform_ = payload[6];
  return {};
}

void ApplicationSegments::read_jfif(ByteReader reader) {
  reader.u16();  // Version
  const uint8_t unit = reader.u8();
  const uint16_t x = reader.u16();
  const uint16_t y = reader.u16();
  if (reader.overrun()) return;
  has_jfif_ = true;
  if (in_spiff_) return;
  context_.info.container = Container::jfif;
  if (unit <= 2 && x != 0 && y != 0) {
    context_.info.resolution = {static_cast<Resolution::Unit>(unit), static_cast<double>(x),
                                static_cast<double>(y)};
  }
}

// EXIF that is too large for one segment goes on in the next, which has no TIFF header of its own.
Status ApplicationSegments::read_exif(Bytes part, bool follows_exif) {
  const bool is_start = has_tiff_header(part);
  if (has_exif_ || (has_tiff_header(exif_.span()) && (is_start || !follows_exif))) {
    return {};
  }
  if (is_start) exif_.clear();
  in_exif_ = true;
  STILLCODEC_TRY(context_.metadata.check_room(uint64_t{exif_.size()} + part.size()));
  return exif_.append(context_.file_memory, part);
}

Status ApplicationSegments::complete(bool before_scans) {
  if (!exif_.empty()) {
    ImageInfo& info = context_.info;
    if (before_scans && info.orientation.number == 1) {
      info.orientation = read_exif_orientation(exif_.span()).value_or(Orientation{});
    }
    // A ratio of 1 to 1 is what JFIF and SPIFF have when they know nothing.
    const Resolution known = info.resolution.value_or(Resolution{});
    if (known.unit == Resolution::Unit::aspect && known.x == known.y) {
      if (const auto resolution = read_exif_resolution(exif_.span())) info.resolution = resolution;
    }
    STILLCODEC_TRY(context_.metadata.add(MetadataKind::exif, exif_.span()));
    exif_ = {};
    has_exif_ = true;
  }
  STILLCODEC_TRY(profile_.complete());
  return complete_descriptions();
}

// XMP can hold whole pictures, and says nothing that this one needs. Too much of it is left out.
Status ApplicationSegments::read_description(Application application, uint64_t offset) {
  using Kind = Application::Kind;
  const auto [kind, payload] = application;
  if (!wants_descriptions_) return {};
  if (!context_.metadata.check_room(xmp_.size() + resources_.size() + payload.size()).ok()) {
    wants_descriptions_ = false;
    return context_.warn_harmless(
        unsupported(offset, "XMP and IPTC are left out, as they pass limits.maxMetadata"));
  }
  if (kind == Kind::photoshop) return resources_.append(context_.file_memory, payload);
  return kind == Kind::xmp ? xmp_.add_standard(payload) : xmp_.add_extension(payload);
}

Status ApplicationSegments::complete_descriptions() {
  if (!wants_descriptions_ || (!xmp_.has_standard() && resources_.empty())) return {};
  wants_descriptions_ = false;
  Buffer<uint8_t> xmp;
  STILLCODEC_TRY(xmp_.join(xmp));
  const auto add = [this](MetadataKind kind, Bytes bytes) {
    const bool fits = !bytes.empty() && context_.metadata.check_room(bytes.size()).ok();
    return fits ? context_.metadata.add(kind, bytes) : Status();
  };
  STILLCODEC_TRY(add(MetadataKind::xmp, xmp.span()));
  return add(MetadataKind::iptc, find_iptc(resources_.span()));
}

// The order of libjpeg-turbo.
ColorSpace ApplicationSegments::guess_color_space(const FrameHeader& header) const {
  if (header.component_count == 1) return ColorSpace::gray;
  if (component_count(spiff_color_space_) == header.component_count) return spiff_color_space_;
  if (header.component_count == 4) {
    return adobe_transform_.value_or(0) != 0 ? ColorSpace::ycck : ColorSpace::cmyk;
  }
  if (header.component_count != 3) return ColorSpace::unknown;
  if (has_jfif_) return ColorSpace::ycbcr;
  if (adobe_transform_) return *adobe_transform_ == 0 ? ColorSpace::rgb : ColorSpace::ycbcr;
  const bool named_rgb = header.component[0].id == 'R' && header.component[1].id == 'G' &&
                         header.component[2].id == 'B';
  return named_rgb || header.type.lossless() ? ColorSpace::rgb : ColorSpace::ycbcr;
}

Result<dsp::SampleFormat> ApplicationSegments::format_of(const FrameHeader& header,
                                                         bool is_plain) const {
  STILLCODEC_ASSIGN(const auto chosen, context_.options.chosen_color_space(header.component_count));
  const ColorSpace space = chosen ? *chosen : guess_color_space(header);
  const bool inverted_ink = component_count(space) == 4 && inverts_ink(header, is_plain);
  return dsp::SampleFormat{header.component_count, header.precision, space, inverted_ink};
}

// Where nothing says which way the ink goes, libjpeg and browsers take it to be Adobe's way. They
// open only plain 8-bit DCT frames, and other files keep the plain meaning of their samples.
bool ApplicationSegments::inverts_ink(const FrameHeader& header, bool is_plain) const {
  if (component_count(spiff_color_space_) == 4) return false;
  if (adobe_transform_) return true;
  return is_plain && header.precision == 8 && !header.type.lossless() && !in_spiff_ &&
         context_.options.color_space == ColorSpace::unknown;
}

}  // namespace stillcodec::jpeg
