// The fields of EXIF that describe the picture.
#pragma once

#include <optional>

#include "base/image_info.h"
#include "base/memory.h"
#include "base/orientation.h"

namespace stillcodec::jpeg {

inline constexpr uint16_t kOrientationTag = 0x0112;

// `tiff` starts at the byte order mark. Each gives nothing if its fields are absent or broken.
std::optional<Orientation> read_exif_orientation(Bytes tiff);
std::optional<Resolution> read_exif_resolution(Bytes tiff);

}  // namespace stillcodec::jpeg
