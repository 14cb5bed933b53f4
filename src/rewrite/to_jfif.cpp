#include "rewrite/to_jfif.h"

#include <algorithm>
#include <cmath>

#include "jpeg/syntax/application.h"
#include "jpeg/syntax/write_segments.h"
#include "rewrite/jpeg_probe.h"
#include "wrap/spiff_container.h"

namespace stillcodec {
namespace {

// JFIF has whole numbers up to 65535.
Resolution fit_for_jfif(Resolution resolution) {
  const double excess = std::max({1.0, resolution.x / 65535, resolution.y / 65535});
  for (double* density : {&resolution.x, &resolution.y}) {
    *density = std::max(1.0, std::floor(*density / excess + 0.5));
  }
  return resolution;
}

// Writes SOI and the JFIF segment, if the colour space allows one. Returns the rest of the stream.
Result<Bytes> write_opening(Bytes stream, const ImageInfo& info, ByteWriter& out) {
  jpeg::write_marker(out, jpeg::kSoi);
  const jpeg::Segment first = jpeg::SegmentReader(stream, 2).next().value_or(jpeg::Segment());
  const jpeg::Application application = jpeg::identify_application(first);
  const bool has_jfif = application.kind == jpeg::Application::Kind::jfif;
  if (info.color_space == ColorSpace::gray || info.color_space == ColorSpace::ycbcr) {
    const Resolution resolution = fit_for_jfif(info.resolution.value_or(Resolution()));
    STILLCODEC_TRY(jpeg::write_jfif(out, resolution, has_jfif ? application.payload : Bytes()));
  } else if (info.color_space != ColorSpace::rgb) {
    return stream.subspan(2);
  }
  return stream.subspan(has_jfif ? static_cast<size_t>(first.end()) : 2);
}

}  // namespace

Status spiff_to_jfif(Bytes file, const Limits& limits, ByteWriter& out) {
  if (!spiff::has_signature(file)) return unrecognized(0, "the input is not a SPIFF file");
  JpegProbe wrapped(limits);
  STILLCODEC_TRY(wrapped.read(file));
  const ImageInfo& info = wrapped.info();
  const ColorSpace space = info.color_space;
  if (space != ColorSpace::gray && space != ColorSpace::ycbcr && space != ColorSpace::rgb &&
      !(info.spiff && info.spiff->color_space == spiff::kOtherColorSpace)) {
    return unsupported(kNoOffset, "JFIF cannot hold the colour space '{}'", name_of(space));
  }

  MemoryBudget memory(limits.max_memory);
  ByteWriter bare(memory);
  if (!info.spiff) STILLCODEC_TRY(drop_irregular_header(file, bare));
  STILLCODEC_ASSIGN(const Bytes stream,
                    info.spiff ? image_data_of(memory, file) : Result<Bytes>(bare.pending()));
  ByteWriter draft(memory);
  STILLCODEC_ASSIGN(const Bytes rest, write_opening(stream, info, draft));
  out.put(draft.pending());
  draft.put(rest);
  STILLCODEC_TRY(draft.status());

  // Further segments come only where the stream alone would be read otherwise.
  JpegProbe plain(limits);
  STILLCODEC_TRY(plain.read(draft.pending()));
  if (plain.info().orientation.number != info.orientation.number) {
    jpeg::write_orientation(out, info.orientation);
  }
  if (plain.info().color_space != space) jpeg::write_adobe(out, jpeg::AdobeTransform::none);
  out.put(rest);
  return out.status();
}

}  // namespace stillcodec
