#include "jpeg/decode/application_segments.h"

#include <string_view>

#include "jpeg/syntax/exif.h"

namespace stillcodec::jpeg {

using namespace std::string_view_literals;

ApplicationSegments::ApplicationSegments(DecodeContext& context)
    : context_(context),
      in_spiff_(context.info.container == Container::spiff),
      spiff_color_space_(in_spiff_ ? context.info.color_space : ColorSpace::unknown) {}

Status ApplicationSegments::read(const Segment& segment, bool before_scans) {
  if (segment.marker == kCom) {
    return context_.metadata.add(MetadataKind::comment, segment.parameters);
  }
  ByteReader reader = segment.reader();
  const auto is = [&](uint8_t marker, std::string_view signature) {
    return segment.marker == marker && starts_with(reader.rest(), signature) &&
           !reader.take(signature.size()).empty();
  };
  if (is(kApp2, "ICC_PROFILE\0"sv)) return read_profile_chunk(reader);
  if (is(kApp1, "Exif\0"sv) && !std::exchange(has_exif_, true)) {
    reader.u8();  // Padding, which some writers do not leave at zero.
    const std::optional<Orientation> orientation = read_exif_orientation(reader.rest());
    if (orientation && before_scans && context_.info.orientation.number == 1) {
      context_.info.orientation = *orientation;
    }
    return context_.metadata.add(MetadataKind::exif, reader.rest());
  }
  if (before_scans && is(kApp0, "JFIF\0"sv)) read_jfif(reader);
  if (before_scans && is(kApp14, "Adobe"sv) && reader.remaining() >= 7) {
    adobe_transform_ = reader.rest()[6];
  }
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

Status ApplicationSegments::read_profile_chunk(ByteReader reader) {
  const uint8_t number = reader.u8();
  declared_chunks_ = reader.u8();
  if (has_profile_ || reader.remaining() == 0 || profile_chunks_.size() == 256) return {};
  STILLCODEC_TRY(
      context_.metadata.check_room(uint64_t{profile_bytes_.size()} + reader.remaining()));
  STILLCODEC_TRY(profile_chunks_.push_back(context_.file_memory,
                                           {number, profile_bytes_.size(), reader.remaining()}));
  return profile_bytes_.append(context_.file_memory, reader.rest());
}

// Chunks go by their numbers, and in file order where those are equal. The result is a profile if
// they count from 1 to their declared number, or else if it has the size that its header gives.
Status ApplicationSegments::complete_profile() {
  if (has_profile_ || profile_chunks_.empty()) return {};
  Buffer<uint8_t> profile;
  bool numbered = true;
  for (uint32_t number = 0, taken = 0; taken < profile_chunks_.size(); ++number) {
    for (const ProfileChunk& chunk : profile_chunks_) {
      if (chunk.number != number) continue;
      numbered &= number == ++taken;
      STILLCODEC_TRY(profile.append(context_.file_memory,
                                    profile_bytes_.span().subspan(chunk.begin, chunk.length)));
    }
  }
  has_profile_ = (numbered && profile_chunks_.size() >= declared_chunks_) ||
                 ByteReader(profile.span()).u32() == profile.size();
  if (!has_profile_) return {};
  profile_bytes_ = {};
  return context_.metadata.add(MetadataKind::icc, profile.span());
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
  ColorSpace space = context_.options.color_space;
  if (space == ColorSpace::unknown) {
    space = guess_color_space(header);
  } else if (component_count(space) != header.component_count) {
    return bad_argument("colorSpace is one of {} components, but the image has {}",
                        component_count(space), header.component_count);
  }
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
