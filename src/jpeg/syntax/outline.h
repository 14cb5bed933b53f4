// Where the markers of a whole JPEG stream lie, for indexing and rewrapping it without decoding.
#pragma once

#include <cstdint>

#include "base/byte_writer.h"
#include "base/memory.h"
#include "jpeg/syntax/segment.h"

namespace stillcodec {

// Every marker up to the first EOI, RSTs among them. The parameters are views of the stream.
using JpegOutline = Buffer<jpeg::Segment>;

Status outline_jpeg(MemoryBudget& memory, Bytes stream, JpegOutline& outline);

// Just after the segment.
uint64_t end_of(const jpeg::Segment& segment);

// Whether a decoder that has read up to the first scan can go on at any other: either all tables
// come before the first, or each scan restates those in force (T.84 F.2.3.2.15).
bool has_independent_scans(const JpegOutline& outline);
// Copies the stream with the tables restated.
Status restate_tables(Bytes stream, const JpegOutline& outline, ByteWriter& out);

}  // namespace stillcodec
