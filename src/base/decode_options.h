// What a caller asks of a decode, in any format.
#pragma once

#include <cstdint>
#include <optional>

#include "base/color_converter.h"
#include "base/color_space.h"
#include "base/geometry.h"
#include "base/limits.h"
#include "base/orientation.h"

namespace stillcodec {

enum class Output : uint8_t {
  rgba,    // 8 bits, whatever the source.
  native,  // Interleaved grey, RGB or CMYK at the file's depth.
  planes,  // The components as coded.
};

enum class Idct : uint8_t {
  libjpeg,  // The pixels of libjpeg-turbo, and so of browsers.
  idct0,    // H.263 Annex W, for 8-bit frames at full scale.
};

// Known faults of old lossless JPEG encoders, which the stream does not show.
struct Quirks {
  bool cornell = false;      // A difference of category 16 has 16 extra bits, in place of none.
  bool predictor_6 = false;  // Predictor 6 takes its 16-bit samples for signed numbers.
};

// Reduces a picture until it fits a box, and keeps its shape.
struct Fit {
  Size box{UINT32_MAX, UINT32_MAX};  // Neither side is 0.
  // A pixel's height over its width, from 1/16 to 16. The picture is stretched until they are
  // equal.
  double pixel_aspect = 1;
};

struct DecodeOptions {
  Output output = Output::rgba;
  // Overrides what the stream says, unless unknown.
  ColorSpace color_space = ColorSpace::unknown;
  // The picture is reduced 2^scale_shift times each way, its size rounded up. 0 to 31.
  uint32_t scale_shift = 0;
  // A part of the picture that the other options would give: scaled, and upright if `orient`.
  std::optional<Rect> region;
  Idct idct = Idct::libjpeg;
  bool orient = false;
  bool strict = false;
  // Finish as soon as ImageInfo is complete, and write no pixels.
  bool headers_only = false;
  Limits limits;
  Quirks quirks{};
  // With `headers_only`: stop at the first coded data, though a later scan, a DNL segment or
  // SPIFF's trailer might still change the info.
  bool to_first_data = false;
  // Applies to what all the options above give. A bi-level picture becomes 8-bit grey.
  std::optional<Fit> fit{};
  // Applies the ICC profile, after which CMYK is RGB. Give it a color::IccConverter. It and `icc`
  // must last until the decode has finished.
  ColorConverter* color_converter = nullptr;
  Bytes icc{};  // For the converter, in place of the file's profile.
  // In place of `color_space`: the components are interleaved as they are, and mean no colours.
  bool as_coded = false;

  // Fails for values that no file could satisfy.
  Status check() const;

  // What the caller says that so many components are. Empty if that is left to the stream.
  Result<std::optional<ColorSpace>> chosen_color_space(uint32_t components) const;

  // The size that `scale` gives a picture.
  [[nodiscard]] Size scaled(Size full) const;

  // The part of a stored, scaled picture to output: `region`, clipped, or all of it.
  Result<Rect> select_view(Size picture, Orientation stored) const;
};

}  // namespace stillcodec
