// Changes EXIF data where it lies. A MakerNote holds offsets that only its maker knows of, so no
// value is ever moved: what is removed is overwritten with zeros, and what is new goes at the end.
#pragma once

#include "base/geometry.h"
#include "base/orientation.h"
#include "jpeg/metadata/exif_reader.h"

namespace stillcodec::jpeg {

// Only fields that are there are changed. Damaged data is changed as far as it can be followed.
class ExifEditor {
 public:
  // `tiff` starts at the byte order mark.
  explicit ExifEditor(Buffer<uint8_t>& tiff) : tiff_(tiff), work_left_(8 * uint64_t{tiff.size()}) {}

  void set_orientation(Orientation orientation);
  void set_size(Size size);
  void swap_resolutions();

  // This and the next give false if they cannot be sure that it has all gone.
  bool remove_position();
  // A copy of the XMP packet, which some programs keep here.
  bool remove_xmp();

  [[nodiscard]] bool has_thumbnail() const { return read().thumbnail_directory() != 0; }
  // Empty unless it is a JPEG.
  [[nodiscard]] Bytes thumbnail() const { return read().bytes_in(read().thumbnail()); }
  void remove_thumbnail();
  // Needs a thumbnail() to replace. Gives false, and changes nothing, if the data would have more
  // than `room` bytes.
  Result<bool> replace_thumbnail(MemoryBudget& memory, Bytes jpeg, Size size, size_t room);

 private:
  [[nodiscard]] exif::Reader read() const { return exif::Reader(tiff_.span()); }

  void set(uint32_t directory, uint16_t tag, uint32_t value);
  void erase(exif::Range range);
  void erase_directory(uint32_t directory);
  bool remove_fields(uint16_t tag);
  bool spend(size_t bytes);

  Buffer<uint8_t>& tiff_;
  // Fields can all point at the same bytes, so the bytes that may be overwritten are counted.
  uint64_t work_left_;
};

}  // namespace stillcodec::jpeg
