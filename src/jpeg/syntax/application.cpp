#include "jpeg/syntax/application.h"

#include <array>
#include <string_view>

#include "jpeg/syntax/exif.h"
#include "jpeg/syntax/tiff.h"
#include "jpeg/syntax/write_segments.h"

namespace stillcodec::jpeg {
namespace {

using namespace std::string_view_literals;
using Kind = Application::Kind;

struct Signature {
  uint8_t marker = 0;
  std::string_view text;
  uint8_t padding = 0;  // Bytes at its end that some writers do not leave at zero.
};

// In the order of Kind.
constexpr auto kSignatures = std::to_array<Signature>({
    {},
    {kApp0, "JFIF\0"sv},
    {kApp1, "Exif\0\0"sv, 1},
    {kApp2, "ICC_PROFILE\0"sv},
    {kApp2, "MPF\0"sv},
    {kApp14, "Adobe"sv},
    {kApp0, "JFXX\0"sv},
    {kApp1, "http://ns.adobe.com/xap/1.0/\0"sv},
    {kApp1, "http://ns.adobe.com/xmp/extension/\0"sv},
    {kApp0 + 13, "Photoshop 3.0\0"sv},
    {kApp2, "urn:iso:std:iso:ts:21496:-1\0"sv},
});

constexpr const Signature& signature_of(Kind kind) {
  return kSignatures[static_cast<size_t>(kind)];
}

}  // namespace

Application identify_application(const Segment& segment) {
  for (size_t kind = 1; kind < kSignatures.size(); ++kind) {
    const auto& [marker, text, padding] = kSignatures[kind];
    if (segment.marker == marker &&
        starts_with(segment.parameters, {text.data(), text.size() - padding})) {
      const size_t length = std::min(text.size(), segment.parameters.size());
      return {static_cast<Kind>(kind), segment.parameters.subspan(length)};
    }
  }
  return {};
}

std::optional<Segment> find_application(Bytes stream, Kind kind) {
  for (const Segment& segment : SegmentReader(stream)) {
    if (identify_application(segment).kind == kind) return segment;
  }
  return std::nullopt;
}

void begin_application(ByteWriter& out, Kind kind, size_t length) {
  const Signature& signature = signature_of(kind);
  begin_segment(out, signature.marker, signature.text.size() + length);
  out.put(bytes_of(signature.text));
}

size_t room_in(Kind kind) { return kMaxSegmentParameters - signature_of(kind).text.size(); }

void write_in_parts(ByteWriter& out, Kind kind, Bytes payload) {
  for (ByteReader rest(payload); rest.remaining() != 0;) {
    const Bytes part = rest.take(room_in(kind));
    begin_application(out, kind, part.size());
    out.put(part);
  }
}

Bytes without_signature(Kind kind, Bytes bytes) {
  const std::string_view signature = signature_of(kind).text;
  return starts_with(bytes, signature) ? bytes.subspan(signature.size()) : bytes;
}

// T.871 10.1.
Status write_jfif(ByteWriter& out, const Resolution& resolution, Bytes earlier) {
  constexpr auto kPlain = "\1\2.....\0\0"sv;  // Version 1.02, and a thumbnail of 0 x 0.
  const Bytes model = earlier.size() < kPlain.size() ? bytes_of(kPlain) : earlier;
  begin_application(out, Kind::jfif, model.size());
  out.put(model.first(2));
  out.u8(static_cast<uint32_t>(resolution.unit));
  for (const double density : {resolution.x, resolution.y}) {
    if (!(density >= 1 && density <= 65535) || density != static_cast<uint32_t>(density)) {
      return bad_argument("resolution must be in whole numbers of 1 to 65535 in a JFIF file");
    }
    out.u16(static_cast<uint32_t>(density));
  }
  out.put(model.subspan(7));
  return {};
}

Status write_exif(ByteWriter& out, Bytes exif) {
  const size_t most = room_in(Kind::exif);
  exif = without_signature(Kind::exif, exif);
  // Readers join the segments only if the first opens with a TIFF header.
  if (exif.size() > most && !has_tiff_header(exif)) {
    return bad_argument("exif has {} bytes and no TIFF header, but a segment holds {}", exif.size(),
                        most);
  }
  write_in_parts(out, Kind::exif, exif);
  return {};
}

// Each part starts with its number and the count of parts.
Status write_icc(ByteWriter& out, Bytes icc) {
  const auto room = static_cast<uint32_t>(room_in(Kind::icc) - 2);
  if (icc.size() > size_t{255} * room) {
    return bad_argument("icc has {} bytes, but JPEG holds {}", icc.size(), 255 * room);
  }
  const uint32_t count = ceil_div(static_cast<uint32_t>(icc.size()), room);
  ByteReader rest(icc);
  for (uint32_t number = 1; number <= count; ++number) {
    const Bytes part = rest.take(room);
    begin_application(out, Kind::icc, 2 + part.size());
    out.u8(number);
    out.u8(count);
    out.put(part);
  }
  return {};
}

void write_orientation(ByteWriter& out, Orientation orientation) {
  constexpr auto kTiffHeader = "MM\0*\0\0\0\x08"sv;
  begin_application(out, Kind::exif, kTiffHeader.size() + 2 + kTiffFieldSize + 4);
  out.put(bytes_of(kTiffHeader));
  out.u16(1);  // One field,
  out.u16(kOrientationTag);
  out.u16(3);  // of type SHORT,
  out.u32(1);  // with one value.
  out.u32(uint32_t{orientation.number} << 16);
  out.u32(0);  // No further directory.
}

void write_adobe(ByteWriter& out, AdobeTransform transform) {
  begin_application(out, Kind::adobe, 7);
  out.u16(100);  // The version.
  out.u32(0);    // No flags.
  out.u8(static_cast<uint32_t>(transform));
}

}  // namespace stillcodec::jpeg
