// A scan index is of use only if each scan can be decoded without reading the others' tables.
#pragma once

#include "base/byte_writer.h"

namespace stillcodec {

// Whether a decoder that has read up to the first scan can go on at any other: either all tables
// come before the first, or each scan restates those in force (T.84 F.2.3.2.15).
bool has_independent_scans(Bytes stream);

// Copies the stream, and writes before each scan the tables that it inherits from earlier ones.
Status restate_tables(Bytes stream, ByteWriter& out);

}  // namespace stillcodec
