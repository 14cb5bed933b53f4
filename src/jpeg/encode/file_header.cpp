#include "jpeg/encode/file_header.h"

#include <algorithm>
#include <string_view>

#include "base/byte_reader.h"
#include "jpeg/syntax/tiff.h"
#include "jpeg/syntax/write_segments.h"

namespace stillcodec::jpeg::encode {
namespace {

using namespace std::string_view_literals;

void begin_application(ByteWriter& out, uint8_t marker, std::string_view signature, size_t length) {
  begin_segment(out, marker, signature.size() + length);
  out.put({reinterpret_cast<const uint8_t*>(signature.data()), signature.size()});
}

// JFIF says that three components are YCbCr. Beside four, it only gives the resolution.
Result<bool> has_jfif(const Plan& plan) {
  const HeaderOptions& header = plan.options.header;
  if (header.container == Container::spiff) return false;
  const uint32_t count = plan.frame.component_count;
  const bool usual = plan.color_space == ColorSpace::gray || plan.color_space == ColorSpace::ycbcr;
  const bool possible = plan.color_space != ColorSpace::rgb && count != 2 && count <= 4;
  if (header.container == Container::jfif && !possible) {
    return bad_argument("container 'jfif' cannot hold this colorSpace: use 'spiff' or 'none'");
  }
  if (header.resolution && (header.container == Container::none || !possible)) {
    return bad_argument("resolution has no place in a file without JFIF: use container 'spiff'");
  }
  return header.container ? header.container == Container::jfif : usual || header.resolution;
}

// T.871 10.1.
Status write_jfif(const Resolution& resolution, ByteWriter& out) {
  begin_application(out, kApp0, "JFIF\0"sv, 9);
  out.u16(0x0102);
  out.u8(static_cast<uint32_t>(resolution.unit));
  for (const double density : {resolution.x, resolution.y}) {
    if (!(density >= 1 && density <= 65535) || density != static_cast<uint32_t>(density)) {
      return bad_argument("resolution must be in whole numbers of 1 to 65535 in a JFIF file");
    }
    out.u16(static_cast<uint32_t>(density));
  }
  out.u16(0);  // No thumbnail.
  return {};
}

Status write_exif(Bytes exif, ByteWriter& out) {
  constexpr auto kSignature = "Exif\0\0"sv;
  constexpr size_t kMost = kMaxSegmentParameters - kSignature.size();
  if (starts_with(exif, kSignature)) exif = exif.subspan(kSignature.size());
  // Readers join the segments only if the first opens with a TIFF header.
  if (exif.size() > kMost && !has_tiff_header(exif)) {
    return bad_argument("exif has {} bytes and no TIFF header, but a segment holds {}", exif.size(),
                        kMost);
  }
  for (ByteReader rest(exif); rest.remaining() != 0;) {
    const Bytes part = rest.take(kMost);
    begin_application(out, kApp1, kSignature, part.size());
    out.put(part);
  }
  return {};
}

// In numbered parts.
Status write_icc(Bytes icc, ByteWriter& out) {
  constexpr auto kSignature = "ICC_PROFILE\0"sv;
  constexpr size_t kPart = kMaxSegmentParameters - kSignature.size() - 2;
  if (icc.size() > 255 * kPart) {
    return bad_argument("icc has {} bytes, but JPEG holds {}", icc.size(), 255 * kPart);
  }
  const uint32_t count = ceil_div(static_cast<uint32_t>(icc.size()), kPart);
  for (uint32_t number = 1; number <= count; ++number) {
    const Bytes part = icc.first(std::min(icc.size(), kPart));
    begin_application(out, kApp2, kSignature, 2 + part.size());
    out.u8(number);
    out.u8(count);
    out.put(part);
    icc = icc.subspan(part.size());
  }
  return {};
}

// Names the colour transform where JFIF does not. A SPIFF header outranks it, but
// the decoders that pass over that header need it for RGB and YCCK.
void write_adobe(const Plan& plan, bool jfif, ByteWriter& out) {
  const ColorSpace space = plan.color_space;
  const bool spiff = plan.options.header.container == Container::spiff;
  const bool guessed_wrong = plan.frame.type.lossless() || !plan.options.component_ids.empty();
  const bool needed = space == ColorSpace::rgb || space == ColorSpace::ycck ||
                      (space == ColorSpace::cmyk && !spiff) ||
                      (space == ColorSpace::ycbcr && !jfif && guessed_wrong);
  if (!needed) return;
  begin_application(out, kApp14, "Adobe"sv, 7);
  out.u16(100);  // The version.
  out.u32(0);    // No flags.
  out.u8(space == ColorSpace::ycbcr ? 1 : space == ColorSpace::ycck ? 2 : 0);
}

}  // namespace

Version version_of(const Plan& plan, uint8_t tiling) {
  return {1, 0, plan.process().capability(), static_cast<uint8_t>(plan.extensions | tiling)};
}

Status write_file_header(const Plan& plan, uint8_t tiling, ByteWriter& out) {
  const HeaderOptions& header = plan.options.header;
  write_marker(out, kSoi);
  STILLCODEC_ASSIGN(const bool jfif, has_jfif(plan));
  if (jfif) STILLCODEC_TRY(write_jfif(header.resolution.value_or(Resolution{}), out));
  STILLCODEC_TRY(write_exif(header.exif, out));
  STILLCODEC_TRY(write_icc(header.icc, out));
  write_adobe(plan, jfif, out);

  const Version version = version_of(plan, tiling);
  if (version.extensions != 0) write_version(out, version);
  for (const Bytes comment : header.comments) {
    if (comment.size() > kMaxSegmentParameters) {
      return bad_argument("comments has one of {} bytes, but JPEG holds {} in each", comment.size(),
                          kMaxSegmentParameters);
    }
    write_segment(out, kCom, comment);
  }
  return out.status();
}

}  // namespace stillcodec::jpeg::encode
