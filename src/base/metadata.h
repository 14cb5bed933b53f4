// The byte strings that a file carries beside its picture, in file order.
#pragma once

#include <cstdint>

#include "base/memory.h"
#include "base/status.h"

namespace stillcodec {

enum class MetadataKind : uint8_t { icc, exif, comment, spiff_entry, xmp, iptc };

class Metadata {
 public:
  struct Item {
    MetadataKind kind;
    uint32_t tag;  // ETAG of a SPIFF entry.
    Bytes bytes;
  };

  Metadata(MemoryBudget& memory, uint64_t limit) : memory_(memory), limit_(limit) {}

  // Fails if an item of `length` bytes would exceed the limit. Ask before buffering a long one.
  Status check_room(uint64_t length) const;
  Status add(MetadataKind kind, Bytes bytes, uint32_t tag = 0);

  [[nodiscard]] size_t size() const { return entries_.size(); }
  // The bytes are valid until the next add().
  [[nodiscard]] Item operator[](size_t index) const;
  // Those of the first item of a kind, or none.
  [[nodiscard]] Bytes find(MetadataKind kind) const;

 private:
  struct Entry {
    MetadataKind kind;
    uint32_t tag;
    size_t begin;
    size_t length;
  };

  MemoryBudget& memory_;
  uint64_t limit_;
  Buffer<Entry> entries_;
  Buffer<uint8_t> bytes_;
};

}  // namespace stillcodec
