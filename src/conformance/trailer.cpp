#include "conformance/trailer.h"

#include <string_view>

#include "jpeg/syntax/markers.h"
#include "jpeg/syntax/segment.h"

namespace stillcodec::conformance {
namespace {

bool has_multi_picture_index(Bytes stream) {
  for (const jpeg::Segment& segment : jpeg::SegmentReader(stream)) {
    if (segment.marker == jpeg::kSos) break;
    if (segment.marker == jpeg::kApp0 + 2 && starts_with(segment.parameters, "MPF")) return true;
  }
  return false;
}

// An MP4 file starts with the length of its small "ftyp" box.
bool has_video(std::string_view text) {
  for (size_t at = 4; (at = text.find("ftyp", at)) != std::string_view::npos; ++at) {
    if (text[at - 4] == 0 && text[at - 3] == 0 && text[at - 2] == 0) return true;
  }
  return false;
}

}  // namespace

const char* describe_trailer(Bytes file, size_t end) {
  const Bytes trailer = file.subspan(end);
  const std::string_view text = text_of(trailer);
  if (text.find_first_not_of(std::string_view("\0\xFF", 2)) == std::string_view::npos)
    return ": padding";

  const bool video = has_video(text);
  if (has_multi_picture_index(file.first(end)) &&
      text.find("\xFF\xD8\xFF") != std::string_view::npos) {
    return video ? ": a Multi-Picture image and a video"
                 : ": a Multi-Picture image, such as a preview or a gain map";
  }
  if (video) return ": a video, as in a motion photo";
  if (text.substr(text.find_first_not_of('\0')).starts_with("\xFF\xD8\xFF"))
    return ": another JPEG image";
  return text.ends_with("SEFT") ? ": the data of a Samsung camera" : "";
}

}  // namespace stillcodec::conformance
