#include "tiff/encode/page.h"

namespace stillcodec::tiff {

Page::Page(Size size, const EncodeOptions& options, MemoryBudget& memory, ByteWriter& out,
           Buffer<Piece>* file_order)
    : size_(size),
      options_(options),
      memory_(memory),
      out_(out),
      file_order_(file_order),
      held_(memory),
      chunk_start_(data().position()) {
  const Size tile = options.tile_size;
  while (tile.area() != 0 && levels_ != options.levels && levels_ < kMostLevels) {
    const Size last = size_of(levels_ - 1);
    const bool is_one_tile = last.width <= tile.width && last.height <= tile.height;
    if (options.levels == 0 ? is_one_tile : last.area() == 1) break;
    ++levels_;
  }
}

Status Page::end_chunk(uint32_t level) {
  STILLCODEC_TRY(data().status());
  const uint64_t start = std::exchange(chunk_start_, data().position());
  return chunks_[level].push_back(memory_, {start, chunk_start_ - start});
}

uint64_t Page::bytes_from(uint32_t level) const {
  uint64_t total = 0;
  for (; level < levels_; ++level) {
    for (const Piece& chunk : chunks_[level]) total += chunk.length;
  }
  return total;
}

// The smallest level comes first, so that a reader of the stream can soon show all of the picture.
Status Page::finish(const Coding& coding) {
  Header header{.is_big = options_.is_big};
  ByteWriter front(memory_);
  // The length of the directories does not depend on the offsets in them.
  STILLCODEC_TRY(write_front(coding, header, 0, front));
  if (!header.is_big && options_.offset + front.pending().size() + bytes_from(0) >= UINT32_MAX) {
    if (options_.page != 0) return over_limit("the pages take more than 4 GiB");
    header.is_big = true;
    front.drain();
    STILLCODEC_TRY(write_front(coding, header, 0, front));
  }
  const uint64_t length = front.pending().size();
  front.drain();
  STILLCODEC_TRY(write_front(coding, header, options_.offset + length, front));

  if (file_order_ != nullptr)
    STILLCODEC_TRY(file_order_->push_back(memory_, {out_.position(), length}));
  out_.put(front.pending());
  for (uint32_t level = levels_; level-- != 0;) {
    if (file_order_ != nullptr) {
      STILLCODEC_TRY(file_order_->append(memory_, chunks_[level].span()));
      continue;
    }
    for (const Piece& chunk : chunks_[level]) {
      out_.put(held_.pending().subspan(static_cast<size_t>(chunk.offset),
                                       static_cast<size_t>(chunk.length)));
    }
  }
  return out_.status();
}

Status Page::write_front(const Coding& coding, const Header& header, uint64_t data_offset,
                         ByteWriter& out) {
  if (options_.page == 0)
    write_header({false, header.is_big, uint64_t{2} * header.offset_size()}, out);
  for (uint32_t level = 0; level < levels_; ++level) {
    DirectoryWriter fields(memory_, header);
    add_layout(coding, level, data_offset + bytes_from(level + 1), header, fields);
    add_colors(coding, level, fields);
    STILLCODEC_TRY(fields.write(options_.offset + out.pending().size(), level + 1 == levels_, out));
  }
  return {};
}

// The tags up to those for tiles. They include all that RFC 2306 asks of a fax page.
void Page::add_layout(const Coding& coding, uint32_t level, uint64_t data_offset,
                      const Header& header, DirectoryWriter& fields) const {
  const bool is_tiled = options_.tile_size.area() != 0;
  // Readers of pyramids expect their first directory to have no flag.
  fields.add_long(kNewSubfileType, level != 0                       ? kReducedCopy
                                   : is_tiled && options_.page == 0 ? 0
                                                                    : kPageOfMany);
  fields.add_long(kImageWidth, size_of(level).width);
  fields.add_long(kImageLength, size_of(level).height);
  ByteWriter& depths = fields.open(kBitsPerSample, Type::short_integer, coding.samples);
  for (uint32_t i = 0; i < coding.samples; ++i) write_little(coding.bits, 2, depths);
  fields.add_short(kCompression, coding.compression);
  fields.add_short(kPhotometric, coding.photometric);
  if (coding.bits == 1) fields.add_short(kFillOrder, coding.lsb_first ? 2 : 1);
  if (level == 0) fields.add_bytes(kImageDescription, Type::ascii, options_.description);
  if (!is_tiled) add_chunks(level, kStripOffsets, data_offset, header, fields);
  fields.add_short(kOrientation, options_.orientation.number);
  fields.add_short(kSamplesPerPixel, coding.samples);
  if (!is_tiled) {
    fields.add_long(kRowsPerStrip, coding.rows_per_strip);
    add_chunks(level, kStripByteCounts, 0, header, fields);
  }
  const Resolution resolution = options_.resolution.value_or(Resolution{});
  const double scale = resolution.unit == Resolution::Unit::aspect ? 1 : 1U << level;
  fields.add_rationals(kXResolution, {resolution.x / scale});
  fields.add_rationals(kYResolution, {resolution.y / scale});
  fields.add_short(kPlanarConfiguration, 1);
  if (coding.compression == Compression::group3) fields.add_long(kT4Options, coding.t4_options);
  if (coding.compression == Compression::group4) fields.add_long(kT6Options, 0);
  fields.add_short(kResolutionUnit, static_cast<uint32_t>(resolution.unit) + 1);
  if (level == 0) fields.add(kPageNumber, Type::short_integer, {options_.page, 1});
  if (!is_tiled) return;
  fields.add_long(kTileWidth, options_.tile_size.width);
  fields.add_long(kTileLength, options_.tile_size.height);
  add_chunks(level, kTileOffsets, data_offset, header, fields);
  add_chunks(level, kTileByteCounts, 0, header, fields);
}

void Page::add_chunks(uint32_t level, Tag tag, uint64_t data_offset, const Header& header,
                      DirectoryWriter& fields) const {
  const bool wants_offsets = tag == kStripOffsets || tag == kTileOffsets;
  ByteWriter& out =
      fields.open(tag, header.is_big ? Type::long8 : Type::long_integer, chunks_[level].size());
  for (const Piece& chunk : chunks_[level]) {
    write_little(wants_offsets ? data_offset : chunk.length, header.offset_size(), out);
    data_offset += chunk.length;
  }
}

void Page::add_colors(const Coding& coding, uint32_t level, DirectoryWriter& fields) const {
  constexpr uint32_t kPlainAlpha = 2;
  if (coding.has_alpha) fields.add_short(kExtraSamples, kPlainAlpha);
  fields.add_bytes(kJpegTables, Type::undefined, coding.jpeg_tables);
  if (coding.photometric == Photometric::ycbcr) {
    fields.add(kYCbCrSubsampling, Type::short_integer,
               {coding.subsampling.horizontal, coding.subsampling.vertical});
    const double middle = 1U << (coding.bits - 1);
    const double top = 2 * middle - 1;
    fields.add_rationals(kReferenceBlackWhite, {0, top, middle, top, middle, top});
  }
  if (level != 0) return;
  fields.add_bytes(kXmp, Type::byte, options_.xmp);
  fields.add_bytes(kIptc, Type::undefined, options_.iptc);
  fields.add_bytes(kIccProfile, Type::undefined, options_.icc);
}

}  // namespace stillcodec::tiff
