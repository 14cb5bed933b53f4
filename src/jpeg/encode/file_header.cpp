#include "jpeg/encode/file_header.h"

#include "jpeg/encode/file_metadata.h"
#include "jpeg/syntax/application.h"
#include "jpeg/syntax/write_segments.h"

namespace stillcodec::jpeg::encode {
namespace {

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

// Names the colour transform where JFIF does not. A SPIFF header outranks it, but
// the decoders that pass over that header need it for RGB and YCCK.
void name_color_transform(const Plan& plan, bool jfif, ByteWriter& out) {
  const ColorSpace space = plan.color_space;
  const bool spiff = plan.options.header.container == Container::spiff;
  const bool guessed_wrong = plan.frame.type.lossless() || !plan.options.component_ids.empty();
  const bool needed = space == ColorSpace::rgb || space == ColorSpace::ycck ||
                      (space == ColorSpace::cmyk && !spiff) ||
                      (space == ColorSpace::ycbcr && !jfif && guessed_wrong);
  if (!needed) return;
  write_adobe(out, space == ColorSpace::ycbcr  ? AdobeTransform::ycbcr
                   : space == ColorSpace::ycck ? AdobeTransform::ycck
                                               : AdobeTransform::none);
}

}  // namespace

Version version_of(const Plan& plan, uint8_t tiling) {
  return {1, 0, plan.process().capability(), static_cast<uint8_t>(plan.extensions | tiling)};
}

Status write_file_header(const Plan& plan, uint8_t tiling, ByteWriter& out) {
  const HeaderOptions& header = plan.options.header;
  write_marker(out, kSoi);
  STILLCODEC_ASSIGN(const bool jfif, has_jfif(plan));
  if (jfif) STILLCODEC_TRY(write_jfif(out, header.resolution.value_or(Resolution{})));
  STILLCODEC_TRY(write_metadata(header, out));
  name_color_transform(plan, jfif, out);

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
