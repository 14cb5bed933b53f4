// Writes the segments that describe a new picture: EXIF, XMP, the profile and IPTC.
#pragma once

#include "base/byte_writer.h"
#include "jpeg/encode/options.h"

namespace stillcodec::jpeg::encode {

Status write_metadata(const HeaderOptions& header, ByteWriter& out);

}  // namespace stillcodec::jpeg::encode
