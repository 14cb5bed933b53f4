// A fax is received before its length is known, so its directory may give a mere bound. The JBIG
// stream then has the true height in a NEWLEN marker.
#pragma once

#include "tiff/syntax/directory.h"

namespace stillcodec::tiff {

// libtiff reverses the bits of each byte where FillOrder says not to, so only the header can tell.
bool has_reversed_bits(Bytes jbig_stream);

// Of a page in one strip: `tagged`, unless that is 0 or a NEWLEN gives less.
uint32_t find_jbig_height(File& file, const Header& header, const Field& offsets,
                          const Field& byte_counts, uint32_t tagged);

// The other way round: lowers a bound in the stream's header to the height that the tag gives.
void limit_jbig_height(std::span<uint8_t> stream, uint32_t height);

}  // namespace stillcodec::tiff
