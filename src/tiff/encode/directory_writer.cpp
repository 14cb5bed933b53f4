#include "tiff/encode/directory_writer.h"

#include <cmath>

namespace stillcodec::tiff {

void write_little(uint64_t value, uint32_t size, ByteWriter& out) {
  for (; size != 0; --size, value >>= 8) out.u8(static_cast<uint8_t>(value));
}

void write_header(const Header& header, ByteWriter& out) {
  out.u16(0x4949);
  write_little(header.is_big ? 43 : 42, 2, out);
  if (header.is_big) write_little(header.offset_size(), 4, out);
  write_little(header.first_directory, header.offset_size(), out);
}

ByteWriter& DirectoryWriter::open(Tag tag, Type type, uint64_t count) {
  const Field field{type, static_cast<uint32_t>(count), values_.position()};
  if (status_.ok()) status_ = entries_.push_back(memory_, {tag, field});
  return values_;
}

void DirectoryWriter::add(Tag tag, Type type, std::initializer_list<uint32_t> values) {
  ByteWriter& out = open(tag, type, values.size());
  for (const uint32_t value : values) write_little(value, size_of(type), out);
}

// The values are from 0 to 65535.
void DirectoryWriter::add_rationals(Tag tag, std::initializer_list<double> values) {
  ByteWriter& out = open(tag, Type::rational, values.size());
  for (const double value : values) {
    uint32_t denominator = 1;
    const auto numerator = [&] { return std::round(value * denominator); };
    while (numerator() / denominator != value && value * denominator < 1e8 && denominator < 1e8)
      denominator *= 10;
    write_little(static_cast<uint32_t>(numerator()), 4, out);
    write_little(denominator, 4, out);
  }
}

void DirectoryWriter::add_bytes(Tag tag, Type type, Bytes bytes) {
  if (bytes.empty()) return;
  const bool is_text = type == Type::ascii;
  open(tag, type, bytes.size() + (is_text ? 1 : 0)).put(bytes);
  if (is_text) values_.u8(0);
}

Status DirectoryWriter::write(uint64_t offset, bool is_last, ByteWriter& out) {
  STILLCODEC_TRY(status_.ok() ? values_.status() : status_.clone());
  const uint32_t word = header_.offset_size();
  const auto bytes_of = [&](const Field& field) {
    return values_.pending().subspan(static_cast<size_t>(field.offset),
                                     static_cast<size_t>(field.range().length));
  };
  uint64_t end = offset + header_.count_size() + entries_.size() * header_.entry_size() + word;
  write_little(entries_.size(), header_.count_size(), out);
  for (const auto& [tag, field] : entries_) {
    write_little(tag, 2, out);
    write_little(static_cast<uint16_t>(field.type), 2, out);
    write_little(field.count, word, out);
    const Bytes bytes = bytes_of(field);
    if (bytes.size() <= word) {
      out.put(bytes);
      write_little(0, word - static_cast<uint32_t>(bytes.size()), out);
    } else {
      write_little(end, word, out);
      end += bytes.size() + bytes.size() % 2;  // Every offset is even.
    }
  }
  write_little(is_last ? 0 : end, word, out);
  for (const Entry& entry : entries_) {
    const Bytes bytes = bytes_of(entry.field);
    if (bytes.size() <= word) continue;
    out.put(bytes);
    if (bytes.size() % 2 != 0) out.u8(0);
  }
  return out.status();
}

}  // namespace stillcodec::tiff
