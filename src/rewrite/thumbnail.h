// Makes the EXIF thumbnail of an edited picture.
#pragma once

#include "base/byte_writer.h"
#include "rewrite/change.h"

namespace stillcodec {

// `old` is the thumbnail from before the edit, and `picture` the edited stream. Gives the size of
// the new one, which has no metadata.
Result<Size> make_thumbnail(const EditContext& context, const jpeg::encode::FrameEdit& edit,
                            Bytes old, Bytes picture, ByteWriter& out);

}  // namespace stillcodec
