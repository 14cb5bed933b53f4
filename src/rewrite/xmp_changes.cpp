#include "rewrite/xmp_changes.h"

#include <algorithm>

namespace stillcodec {
namespace {

using Text = std::string_view;

// Beside EXIF's own exif:GPSLatitude and its kin, drones write such as drone-dji:GpsLatitude,
// drone-dji:Longtitude and Camera:GPSXYAccuracy.
bool names_position(Text name) {
  constexpr std::array<Text, 7> kStarts{
      "GPS", "Gps", "gps", "Latitude", "Longitude", "Longtitude", "AbsoluteAltitude"};
  if (name.starts_with("xmlns:")) return false;
  name.remove_prefix(name.find(':') + 1);
  return std::any_of(kStarts.begin(), kStarts.end(),
                     [=](Text start) { return name.starts_with(start); });
}

}  // namespace

XmpChanges::Verdict XmpChanges::judge(Text name, Text value) const {
  return {removes(name), new_number(name, value)};
}

bool XmpChanges::removes(Text name) const {
  const bool moves = change_.edit.moves_pixels();
  if (name == "xmp:Thumbnails" || name == "xap:Thumbnails") {
    dropped_picture_ |= moves && !change_.strip.thumbnails;
    return change_.drops_thumbnails();
  }
  // Google's cameras keep a depth map and the original picture, with its own EXIF, in Base64.
  if (name.starts_with("GImage:") ? moves || change_.strip.gps
                                  : name.starts_with("GDepth:") && moves) {
    return dropped_picture_ = true;
  }
  if (name.starts_with("hdrgm:")) return trailer_.lost_gain_map;
  if (name.starts_with("GCamera:MotionPhoto") || name.starts_with("GCamera:MicroVideo")) {
    return trailer_.lost_other_data;
  }
  if (name == "Container:Directory") return trailer_.lost_all;
  return change_.strip.gps && names_position(name);
}

std::optional<uint32_t> XmpChanges::new_number(Text name, Text value) const {
  if (name == "tiff:Orientation" && change_.reorients) return change_.orientation.number;
  if (name == "Item:Length") {
    for (const TrailerOutcome::Picture& picture : trailer_.pictures) {
      if (jpeg::read_xmp_number(value) == picture.old_size) return picture.size;
    }
  }
  if (!change_.edit.moves_pixels()) return std::nullopt;
  const Size size = change_.edit.result_size();
  if (name == "exif:PixelXDimension" || name == "tiff:ImageWidth") return size.width;
  if (name == "exif:PixelYDimension" || name == "tiff:ImageLength") return size.height;
  return std::nullopt;
}

}  // namespace stillcodec
