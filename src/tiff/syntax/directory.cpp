#include "tiff/syntax/directory.h"

#include <algorithm>
#include <cmath>

namespace stillcodec::tiff {
namespace {

// As in libtiff. A larger count shows that an offset has led to something else.
constexpr uint64_t kMostEntries = 4096;
// Sums of offsets then cannot overflow, and JavaScript holds them exactly.
constexpr uint64_t kLargestOffset = uint64_t{1} << 52;

Bytes read_value(File& file, const Field& field, uint32_t index) {
  const uint32_t size = size_of(field.type);
  if (index >= field.count) return {};
  const Bytes bytes = file.read({field.offset + uint64_t{index} * size, size});
  return bytes.size() == size ? bytes : Bytes();
}

uint32_t saturated(uint64_t value) {
  return static_cast<uint32_t>(std::min<uint64_t>(value, UINT32_MAX));
}

}  // namespace

Result<Header> Header::read(File& file) {
  const Bytes start = file.read({0, 8});
  if (start.size() < 8) return truncated(start.size(), "the file ends inside its TIFF header");
  Header header{.big_endian = start[0] == 'M'};
  header.is_big = header.number(start.subspan(2, 2)) == 43;
  const Bytes pointer = header.is_big ? file.read({8, 8}) : start.subspan(4);
  if (pointer.size() < header.offset_size()) {
    return truncated(8 + pointer.size(), "the file ends inside its TIFF header");
  }
  header.first_directory = std::min(header.number(pointer), kLargestOffset);
  return header;
}

uint64_t Header::number(Bytes bytes) const {
  uint64_t value = 0;
  for (size_t i = 0; i < bytes.size(); ++i) {
    value = value << 8 | bytes[big_endian ? i : bytes.size() - 1 - i];
  }
  return value;
}

uint64_t read_integer(File& file, const Header& header, const Field& field, uint32_t index,
                      uint64_t fallback) {
  const Bytes bytes = read_value(file, field, index);
  return bytes.empty() ? fallback : std::min(header.number(bytes), kLargestOffset);
}

Result<Directory> Directory::read(File& file, const Header& header, uint64_t offset) {
  if (offset < 8) return malformed(offset, "a TIFF directory is said to lie at offset {}", offset);
  const Bytes start = file.read({offset, header.count_size()});
  const uint64_t count = header.number(start);
  if (start.size() == header.count_size() && count > kMostEntries) {
    return malformed(offset, "a TIFF directory claims more than {} fields", kMostEntries);
  }
  const auto length = static_cast<size_t>(std::min(count, kMostEntries) * header.entry_size());
  const Bytes rest = file.read({offset + start.size(), length + header.offset_size()});
  if (start.size() < header.count_size() || rest.size() < length) {
    return truncated(offset, "the file ends before the TIFF directory at offset {}", offset);
  }
  Directory directory;
  directory.file_ = &file;
  directory.header_ = header;
  directory.range_ = {offset, start.size() + rest.size()};
  directory.entries_ = rest.first(length);
  // The last directory of some files lacks its closing zero.
  if (rest.size() == length + header.offset_size()) {
    directory.next_ = std::min(header.number(rest.subspan(length)), kLargestOffset);
  }
  return directory;
}

Field Directory::find(Tag tag) const {
  const uint32_t word = header_.offset_size();
  for (size_t at = 0; at < entries_.size(); at += header_.entry_size()) {
    const Bytes entry = entries_.subspan(at);
    if (header_.number(entry.first(2)) != tag) continue;
    Field field{static_cast<Type>(header_.number(entry.subspan(2, 2))),
                saturated(header_.number(entry.subspan(4, word)))};
    if (field.range().length == 0) continue;
    // Values that fit into the entry take the place of their offset.
    field.offset = field.range().length <= word
                       ? range_.offset + header_.count_size() + at + 4 + word
                       : std::min(header_.number(entry.subspan(4 + word, word)), kLargestOffset);
    return field;
  }
  return {};
}

uint32_t Directory::integer(Tag tag, uint32_t fallback, uint32_t index) const {
  return saturated(read_integer(*file_, header_, find(tag), index, fallback));
}

uint64_t Directory::pointer(Tag tag, uint32_t index) const {
  return read_integer(*file_, header_, find(tag), index, 0);
}

double Directory::real(Tag tag, double fallback, uint32_t index) const {
  const Field field = find(tag);
  const Bytes bytes = read_value(*file_, field, index);
  if (bytes.empty()) return fallback;
  const uint64_t bits = header_.number(bytes);
  auto value = static_cast<double>(bits);
  if (field.type == Type::single_float)
    value = __builtin_bit_cast(float, static_cast<uint32_t>(bits));
  if (field.type == Type::double_float) value = __builtin_bit_cast(double, bits);
  if (field.type == Type::rational || field.type == Type::signed_rational) {
    const auto half = [&](size_t start) -> double {
      const auto word = static_cast<uint32_t>(header_.number(bytes.subspan(start, 4)));
      return field.type == Type::rational ? int64_t{word} : static_cast<int32_t>(word);
    };
    value = half(4) == 0 ? fallback : half(0) / half(4);
  }
  return std::isfinite(value) ? value : fallback;
}

}  // namespace stillcodec::tiff
