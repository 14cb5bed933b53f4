// What a caller asks of an encode, in any format. What it points to outlives the encoder.
#pragma once

#include <cstdint>
#include <optional>

#include "base/image_info.h"
#include "fax/options.h"
#include "jbig/encode/options.h"
#include "jpeg/encode/options.h"
#include "tiff/encode/options.h"
#include "wrap/spiff_frame.h"

namespace stillcodec {

struct EncodeOptions {
  Format format = Format::jpeg;
  jpeg::encode::EncodeOptions jpeg;
  jbig::EncodeOptions jbig;
  fax::Options fax;
  std::optional<SpiffOptions> spiff;  // Format::raw needs this or `tiff`.

  // Quantizes a JPEG as finely as this size allows, unless it is 0.
  uint64_t max_bytes = 0;
  // Whether that may be finer than the options' quality.
  bool may_exceed_quality = true;
  // The caller will put the pieces of a tiled image in order. See Encoder::file_order().
  bool spooled = false;
  // For JBIG and fax: finish() may follow any row.
  bool may_end_early = false;
  // Puts the stream into a TIFF file. Its metadata and tiles are given here, and not in `jpeg`.
  std::optional<tiff::EncodeOptions> tiff{};
};

}  // namespace stillcodec
