// Telling the format of a file from its first bytes.
#pragma once

#include <cstdint>
#include <optional>

#include "base/memory.h"
#include "base/status.h"

namespace stillcodec {

enum class FileType : uint8_t { undecided, jpeg, spiff, jbig, tiff };

// `complete` says that no bytes follow `start`. Without it the answer may be `undecided`, but no
// other answer depends on how much of the file has arrived. The error for a well-known format that
// is not ours names it, and that for a JPEG after other bytes gives its offset (after text, only
// if it has arrived).
Result<FileType> detect_file_type(Bytes start, bool complete);

// For the tools that know only the ITU formats: as above, of a whole file, but TIFF is an error.
Result<FileType> detect_itu_type(Bytes file);

// The offset of an SOI that follows up to 1 KiB of other bytes, or 0 if there is none or the file
// is of another known format. Nothing while more bytes are needed to tell.
std::optional<size_t> find_late_soi(Bytes start, bool complete);

}  // namespace stillcodec
