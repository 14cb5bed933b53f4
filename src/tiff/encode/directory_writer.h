// Writes a little-endian directory, followed by the values that do not fit into its entries.
#pragma once

#include <initializer_list>

#include "base/byte_writer.h"
#include "tiff/syntax/directory.h"

namespace stillcodec::tiff {

void write_little(uint64_t value, uint32_t size, ByteWriter& out);
void write_header(const Header& header, ByteWriter& out);

// Fields are added in the order of their tags.
class DirectoryWriter {
 public:
  DirectoryWriter(MemoryBudget& memory, const Header& header)
      : memory_(memory), header_(header), values_(memory) {}

  // The caller then writes `count` values to what it returns.
  ByteWriter& open(Tag tag, Type type, uint64_t count);
  void add(Tag tag, Type type, std::initializer_list<uint32_t> values);
  void add_short(Tag tag, auto value) {
    add(tag, Type::short_integer, {static_cast<uint32_t>(value)});
  }
  void add_long(Tag tag, uint32_t value) { add(tag, Type::long_integer, {value}); }
  void add_rationals(Tag tag, std::initializer_list<double> values);
  // No bytes give no field.
  void add_bytes(Tag tag, Type type, Bytes bytes);

  // `offset` is where the directory will lie. Unless it is the last, the next follows at once.
  Status write(uint64_t offset, bool is_last, ByteWriter& out);

 private:
  struct Entry {
    Tag tag;
    Field field;  // Its offset is one into `values_`.
  };

  MemoryBudget& memory_;
  Header header_;
  Buffer<Entry> entries_;
  ByteWriter values_;
  Status status_;
};

}  // namespace stillcodec::tiff
