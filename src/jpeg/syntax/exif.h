// The one field of EXIF that decoding needs.
#pragma once

#include <optional>

#include "base/memory.h"
#include "base/orientation.h"

namespace stillcodec::jpeg {

// `tiff` starts at the byte order mark. Gives nothing if the field is absent or broken.
std::optional<Orientation> read_exif_orientation(Bytes tiff);

}  // namespace stillcodec::jpeg
