// The MD5 digest (RFC 1321), which names the extension of an XMP packet.
#pragma once

#include <array>

#include "base/memory.h"

namespace stillcodec::jpeg {

// In upper-case hexadecimal.
std::array<char, 32> md5_of(Bytes message);

}  // namespace stillcodec::jpeg
