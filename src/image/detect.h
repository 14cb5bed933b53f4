// Telling the format of a file from its first bytes.
#pragma once

#include <cstdint>

#include "base/memory.h"
#include "base/status.h"

namespace stillcodec {

enum class FileType : uint8_t { undecided, jpeg, spiff, jbig };

// `complete` says that no bytes follow `start`. Without it the answer may be `undecided`, but no
// other answer depends on how much of the file has arrived. The error for a well-known format that
// is not ours names it.
Result<FileType> detect_file_type(Bytes start, bool complete);

}  // namespace stillcodec
