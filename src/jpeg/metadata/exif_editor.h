// Changes EXIF data where it lies. A MakerNote holds offsets that only its maker knows of, so no
// value is ever moved: what is removed is overwritten with zeros, and what is new goes at the end.
#pragma once

#include "base/geometry.h"
#include "base/orientation.h"
#include "jpeg/syntax/tiff.h"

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

  [[nodiscard]] bool has_thumbnail() const { return thumbnail_directory() != 0; }
  // Empty unless it is a JPEG.
  [[nodiscard]] Bytes thumbnail() const;
  void remove_thumbnail();
  // Needs a thumbnail() to replace. Gives false, and changes nothing, if the data would have more
  // than `room` bytes.
  Result<bool> replace_thumbnail(MemoryBudget& memory, Bytes jpeg, Size size, size_t room);

 private:
  // Of bytes in the data.
  struct Range {
    size_t begin = 0;
    size_t length = 0;
  };

  [[nodiscard]] uint32_t number(uint64_t offset, size_t size) const {
    return TiffReader(tiff_.span()).number(offset, size);
  }
  [[nodiscard]] Range clip(uint64_t begin, uint64_t length) const;

  // Directories and fields are known by their offsets, and 0 stands for none.
  [[nodiscard]] uint32_t directory_at(uint64_t pointer) const;
  [[nodiscard]] uint32_t main_directory() const { return directory_at(4); }
  [[nodiscard]] uint32_t thumbnail_directory() const;
  [[nodiscard]] uint32_t subdirectory(uint32_t directory, uint16_t tag) const;
  [[nodiscard]] uint64_t end_of_fields(uint32_t directory) const;
  [[nodiscard]] uint64_t find(uint32_t directory, uint16_t tag) const;
  [[nodiscard]] uint32_t get(uint32_t directory, uint16_t tag) const;
  [[nodiscard]] Range value_of(uint64_t field) const;
  [[nodiscard]] Range thumbnail_range() const;

  void set(uint32_t directory, uint16_t tag, uint32_t value);
  void erase(Range range);
  void erase_directory(uint32_t directory);
  bool remove_fields(uint16_t tag);
  bool spend(size_t bytes);

  Buffer<uint8_t>& tiff_;
  // Fields can all point at the same bytes, so the bytes that may be overwritten are counted.
  uint64_t work_left_;
};

}  // namespace stillcodec::jpeg
