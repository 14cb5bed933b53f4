#include "base/decode_options.h"

namespace stillcodec {

Status DecodeOptions::check() const {
  if (scale_shift > 31) return bad_argument("scale is below 2^-31");
  if (fit &&
      (fit->box.area() == 0 || !(fit->pixel_aspect >= 1.0 / 16 && fit->pixel_aspect <= 16))) {
    return bad_argument("fit has a side of 0, or a pixel aspect outside 1/16 to 16");
  }
  if ((fit || color_converter != nullptr) && output == Output::planes) {
    return bad_argument("{} cannot be used with output 'planes'", fit ? "fit" : "convertTo");
  }
  if (as_coded && color_converter != nullptr) {
    return bad_argument("convertTo cannot be used with colorSpace 'unknown'");
  }
  return {};
}

Result<std::optional<ColorSpace>> DecodeOptions::chosen_color_space(uint32_t components) const {
  using Choice = std::optional<ColorSpace>;
  if (as_coded) {
    // RGBA would show only the first component of an unknown space.
    const bool fills_rgba = components == 3 && output == Output::rgba && !headers_only;
    return Choice(fills_rgba ? ColorSpace::rgb : ColorSpace::unknown);
  }
  if (color_space == ColorSpace::unknown) return Choice();
  if (component_count(color_space) != components) {
    return bad_argument("colorSpace is one of {} components, but the image has {}",
                        component_count(color_space), components);
  }
  return Choice(color_space);
}

Size DecodeOptions::scaled(Size full) const {
  const uint32_t divisor = 1U << scale_shift;
  return {ceil_div(full.width, divisor), ceil_div(full.height, divisor)};
}

Result<Rect> DecodeOptions::select_view(Size picture, Orientation stored) const {
  if (!region) return Rect::of(picture);

  const Orientation orientation = orient ? stored : Orientation{};
  const Size upright = orientation.upright(picture);
  Rect part = *region;
  if (part.empty() || part.x >= upright.width || part.y >= upright.height) {
    return bad_argument("region lies outside the picture, which is {} x {}", upright.width,
                        upright.height);
  }
  part.width = std::min(part.width, upright.width - part.x);
  part.height = std::min(part.height, upright.height - part.y);
  return orientation.to_stored(part, picture);
}

}  // namespace stillcodec
