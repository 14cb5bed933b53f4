// Writes a SPIFF file around image data that is already coded (T.84 F.2).
#pragma once

#include <cstdint>
#include <span>

#include "base/byte_writer.h"
#include "spiff/directory.h"
#include "spiff/header.h"

namespace stillcodec::spiff {

// The entries here have their bodies after their fields. A body goes after the image data if it
// is too long for the directory, or if the entry's location is anything but 0.
bool is_indirect(const Entry& entry);

// Where the image data will start.
uint64_t image_offset(std::span<const Entry> entries);

// The header and the directory. `image_size` includes any indirect data that the caller lays out
// itself, straight after the image data.
Status write_opening(const Header& header, std::span<const Entry> entries, uint64_t image_size,
                     ByteWriter& out);
// What follows those `image_size` bytes.
Status write_indirect_data(std::span<const Entry> entries, uint64_t image_size, ByteWriter& out);

Status set_resolution(Header& header, const Resolution& resolution);

}  // namespace stillcodec::spiff
