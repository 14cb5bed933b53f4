// Finds the directories and fields of EXIF data, which may be damaged in any way.
#pragma once

#include "jpeg/syntax/tiff.h"

namespace stillcodec::jpeg::exif {

// CIPA DC-008 4.6.
enum Tag : uint16_t {
  kLatitude = 0x0002,  // In the GPS directory.
  kWidth = 0x0100,
  kHeight = 0x0101,
  kMake = 0x010F,
  kModel = 0x0110,
  kStripOffsets = 0x0111,
  kStripLengths = 0x0117,
  kXResolution = 0x011A,
  kYResolution = 0x011B,
  kDateChanged = 0x0132,
  kJpegOffset = 0x0201,
  kJpegLength = 0x0202,
  kXmp = 0x02BC,
  kExifDirectory = 0x8769,
  kGpsDirectory = 0x8825,
  kDateTaken = 0x9003,
  kPixelXDimension = 0xA002,
  kPixelYDimension = 0xA003,
  kFocalPlaneXResolution = 0xA20E,
  kFocalPlaneYResolution = 0xA20F,
};

// Of bytes in the data.
struct Range {
  size_t begin = 0;
  size_t length = 0;
};

// Directories and fields are known by their offsets, and 0 stands for none.
class Reader {
 public:
  // `tiff` starts at the byte order mark.
  explicit Reader(Bytes tiff) : tiff_(tiff) {}

  [[nodiscard]] uint32_t number(uint64_t offset, size_t size) const {
    return TiffReader(tiff_).number(offset, size);
  }
  // The part that lies in the data, after its header.
  [[nodiscard]] Range clip(uint64_t begin, uint64_t length) const;
  [[nodiscard]] Bytes bytes_in(Range range) const {
    return tiff_.subspan(range.begin, range.length);
  }

  [[nodiscard]] uint32_t directory_at(uint64_t pointer) const;
  [[nodiscard]] uint32_t main_directory() const { return directory_at(4); }
  [[nodiscard]] uint32_t thumbnail_directory() const;
  // One that the main directory points to.
  [[nodiscard]] uint32_t subdirectory(uint16_t tag) const;
  [[nodiscard]] uint64_t end_of_fields(uint32_t directory) const;

  [[nodiscard]] uint64_t find(uint32_t directory, uint16_t tag) const;
  // The first integer of a field, or 0.
  [[nodiscard]] uint32_t get(uint32_t directory, uint16_t tag) const;
  [[nodiscard]] Range value_of(uint64_t field) const;
  // Empty unless the thumbnail is a JPEG.
  [[nodiscard]] Range thumbnail() const;

 private:
  Bytes tiff_;
};

}  // namespace stillcodec::jpeg::exif
