// What cameras and phones put after the end of a JPEG.
#pragma once

#include <cstddef>

#include "base/memory.h"

namespace stillcodec::conformance {

// Words to add to the finding about the bytes from `end` on. Empty if they are of no known kind.
const char* describe_trailer(Bytes file, size_t end);

}  // namespace stillcodec::conformance
