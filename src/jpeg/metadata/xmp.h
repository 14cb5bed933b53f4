// XMP in JPEG (XMP Specification Part 3, 1.1.3). A packet that is too large for a segment is split
// in two: a standard part, and an extension over any number of segments, which the standard part
// names by its MD5 digest.
//
// Callers see one packet. The extension's descriptions follow those of the standard part in it,
// after a comment that says where to split it again.
#pragma once

#include "base/byte_writer.h"

namespace stillcodec::jpeg {

class XmpParts {
 public:
  explicit XmpParts(MemoryBudget& memory) : memory_(memory) {}

  // These take the payloads of segments, in any order. Only the first standard part counts.
  Status add_standard(Bytes payload);
  Status add_extension(Bytes payload);

  [[nodiscard]] bool has_standard() const { return !standard_.empty(); }
  [[nodiscard]] uint64_t size() const { return uint64_t{standard_.size()} + chunks_.size(); }

  // Leaves out an extension that is not whole.
  Status join(Buffer<uint8_t>& packet) const;

 private:
  Status gather_extension(Buffer<uint8_t>& extension) const;

  MemoryBudget& memory_;
  Buffer<uint8_t> standard_;
  Buffer<uint8_t> chunks_;  // Each payload follows two bytes of its length.
};

// Uses as many segments as it needs, and none for no bytes.
Status write_xmp(ByteWriter& out, Bytes packet);

}  // namespace stillcodec::jpeg
