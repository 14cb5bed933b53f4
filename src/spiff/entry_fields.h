// The numbers at the start of each directory entry (T.84 F.2.3.2), by name. The bindings pass
// entries to and from JavaScript through this table, so that no script knows their layout.
#pragma once

#include <span>

#include "base/byte_writer.h"
#include "spiff/directory.h"

namespace stillcodec::spiff {

struct Field {
  const char* name;  // Null for reserved bytes, which come last and are 0.
  uint8_t size;      // 1 to 4 bytes.
};

std::span<const Field> fields_of(uint32_t tag);

inline bool has_text(uint32_t tag) {
  return tag == kTimeStamp || shape_of(tag).body == EntryShape::Body::string;
}

// What follows the fields. Text comes without the zero that ends it.
Bytes content_of(const Entry& entry);

// Writes the EDATA of an entry. `value_of(field)` is asked for each field that has a name, in turn.
void write_entry_data(uint32_t tag, auto value_of, Bytes content, ByteWriter& out) {
  for (const Field& field : fields_of(tag)) {
    out.number(field.name != nullptr ? value_of(field) : 0, field.size);
  }
  out.put(content);
  if (has_text(tag)) out.u8(0);
}

// Copies the EDATA of an entry, with its reserved bytes cleared and its text ended.
void write_tidied(const Entry& entry, ByteWriter& out);

// A component's offset in a registration entry, in halves of a sample.
struct ComponentOffset {
  static constexpr ComponentOffset of(uint8_t byte) { return {byte & 15U, byte / 16U}; }
  [[nodiscard]] constexpr uint8_t byte() const { return static_cast<uint8_t>(y << 4 | x); }

  uint32_t x;
  uint32_t y;
};

}  // namespace stillcodec::spiff
