// What the directory of a page says for ImageInfo and Metadata.
#pragma once

#include "base/image_info.h"
#include "base/metadata.h"
#include "tiff/syntax/layout.h"

namespace stillcodec::tiff {

// All but the counts of pages and layers.
void describe(const Directory& directory, const Layout& layout, ImageInfo& info);

// Adds nothing unless all of it has come. An item that is not in the file is left out.
Status read_metadata(const Directory& directory, Metadata& metadata);

}  // namespace stillcodec::tiff
