// What a caller asks of a transcode.
#pragma once

#include "base/limits.h"
#include "jpeg/encode/options.h"

namespace stillcodec {

// Which of the decoder's warnings are passed over: none, the harmless ones, or all. The others are
// errors.
enum class Tolerance : uint8_t { none, stray_data, damage };

enum class Flip : uint8_t { none, horizontal, vertical };

// Lossless changes to the picture, which are made in this order.
struct Edits {
  bool orient = false;         // Applies the EXIF or SPIFF orientation.
  uint32_t quarter_turns = 0;  // Clockwise.
  Flip flip = Flip::none;
  std::optional<Rect> region{};  // Of the turned picture. It must start on the grid of MCUs.
  bool gray = false;
  bool trim = false;  // Allows dropping the part-MCUs at an edge that a turn would have to move.
};

// The metadata to remove. The orientation and the profile always stay.
struct Strip {
  bool gps = false;
  bool exif = false;
  bool xmp = false;
  bool iptc = false;
  bool comments = false;
  bool thumbnails = false;
  bool trailer = false;  // Whatever follows the picture, such as further pictures or a video.
  bool others = false;   // Application segments and SPIFF entries of any other kind.

  constexpr bool operator==(const Strip&) const = default;
};

struct TranscodeOptions {
  jpeg::encode::CodingOptions coding;  // See jpeg::encode::FrameRecoder.
  uint8_t process = 0;                 // If not 0, the result must be of this process.
  Bytes tables;                        // For an abbreviated stream.
  Tolerance tolerance = Tolerance::stray_data;
  Limits limits;
  Edits edits{};
  Strip strip{};
};

}  // namespace stillcodec
