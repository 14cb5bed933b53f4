// The header of a TIFF or BigTIFF file, and one image file directory (IFD) with its fields.
#pragma once

#include <cstdint>

#include "tiff/syntax/file.h"
#include "tiff/syntax/tags.h"

namespace stillcodec::tiff {

struct Header {
  bool big_endian = false;
  bool is_big = false;  // BigTIFF, whose offsets and counts take 8 bytes.
  uint64_t first_directory = 0;

  static Result<Header> read(File& file);

  // Of all of `bytes`, which are 8 at most.
  [[nodiscard]] uint64_t number(Bytes bytes) const;
  [[nodiscard]] uint32_t offset_size() const { return is_big ? 8 : 4; }
  [[nodiscard]] uint32_t count_size() const { return is_big ? 8 : 2; }
  [[nodiscard]] uint32_t entry_size() const { return is_big ? 20 : 12; }
};

// Where the values of a tag lie. One that the directory lacks has none.
struct Field {
  Type type = Type::byte;
  uint32_t count = 0;
  uint64_t offset = 0;

  [[nodiscard]] bool empty() const { return count == 0; }
  [[nodiscard]] Range range() const { return {offset, uint64_t{count} * size_of(type)}; }
};

// Gives `fallback` for a value that the field or the file does not have.
uint64_t read_integer(File& file, const Header& header, const Field& field, uint32_t index,
                      uint64_t fallback);

// It is valid until more is added to the file. Tags may come in any order, and with any type that
// can hold their values.
class Directory {
 public:
  static Result<Directory> read(File& file, const Header& header, uint64_t offset);

  [[nodiscard]] File& file() const { return *file_; }
  [[nodiscard]] const Header& header() const { return header_; }
  [[nodiscard]] Range range() const { return range_; }
  // The offset of the next directory, or 0.
  [[nodiscard]] uint64_t next() const { return next_; }

  [[nodiscard]] Field find(Tag tag) const;
  [[nodiscard]] bool has(Tag tag) const { return !find(tag).empty(); }
  // A value above 32 bits becomes UINT32_MAX.
  [[nodiscard]] uint32_t integer(Tag tag, uint32_t fallback, uint32_t index = 0) const;
  [[nodiscard]] uint64_t pointer(Tag tag, uint32_t index = 0) const;
  // It is finite.
  [[nodiscard]] double real(Tag tag, double fallback, uint32_t index = 0) const;

 private:
  File* file_ = nullptr;
  Header header_;
  Range range_;
  Bytes entries_;
  uint64_t next_ = 0;
};

}  // namespace stillcodec::tiff
