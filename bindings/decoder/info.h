// ImageInfo as the RawInfo of npm/decode/binding.ts, in which an enumeration is its number.
#pragma once

#include "base/image_info.h"
#include "base/metadata.h"
#include "bindings/common/values.h"

namespace stillcodec::bindings {

val to_value(const ImageInfo& info);
val to_value(const Metadata::Item& item);

}  // namespace stillcodec::bindings
