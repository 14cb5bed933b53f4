#include "jpeg/metadata/exif_editor.h"

#include "jpeg/syntax/exif.h"

namespace stillcodec::jpeg {

using namespace exif;

// The field becomes one integer. It keeps its type, unless that is too small or no integer.
void ExifEditor::set(uint32_t directory, uint16_t tag, uint32_t value) {
  constexpr uint32_t kShort = 3;
  constexpr uint32_t kLong = 4;
  const uint64_t field = read().find(directory, tag);
  if (field == 0) return;
  const bool is_short = read().number(field + 2, 2) != kLong && value <= UINT16_MAX;
  write_tiff_number(tiff_.span(), field + 2, 2, is_short ? kShort : kLong);
  write_tiff_number(tiff_.span(), field + 4, 4, 1);
  write_tiff_number(tiff_.span(), field + 8, 4, 0);
  write_tiff_number(tiff_.span(), field + 8, is_short ? 2 : 4, value);
}

void ExifEditor::set_orientation(Orientation orientation) {
  set(read().main_directory(), kOrientationTag, orientation.number);
  set(read().thumbnail_directory(), kOrientationTag, orientation.number);
}

void ExifEditor::set_size(Size size) {
  const uint32_t exif = read().subdirectory(kExifDirectory);
  set(read().main_directory(), kWidth, size.width);
  set(read().main_directory(), kHeight, size.height);
  set(exif, kPixelXDimension, size.width);
  set(exif, kPixelYDimension, size.height);
}

// The two fields trade their types, counts and offsets.
void ExifEditor::swap_resolutions() {
  const auto swap = [this](uint32_t directory, uint16_t x_tag, uint16_t y_tag) {
    const uint64_t x = read().find(directory, x_tag);
    const uint64_t y = read().find(directory, y_tag);
    if (x == 0 || y == 0) return;
    uint8_t* bytes = tiff_.data();
    std::swap_ranges(bytes + x + 2, bytes + x + kTiffFieldSize, bytes + y + 2);
  };
  swap(read().main_directory(), kXResolution, kYResolution);
  swap(read().subdirectory(kExifDirectory), kFocalPlaneXResolution, kFocalPlaneYResolution);
}

bool ExifEditor::spend(size_t bytes) {
  work_left_ -= std::min<uint64_t>(bytes, work_left_);
  return work_left_ != 0;
}

void ExifEditor::erase(Range range) {
  if (spend(range.length)) std::fill_n(tiff_.data() + range.begin, range.length, 0);
}

void ExifEditor::erase_directory(uint32_t directory) {
  if (directory == 0) return;
  const Range fields = read().clip(directory + 2, read().end_of_fields(directory) - directory - 2);
  for (size_t at = 0; at + kTiffFieldSize <= fields.length; at += kTiffFieldSize) {
    erase(read().value_of(fields.begin + at));
  }
  // Some writers leave out the pointer to a next directory, so those four bytes stay.
  erase({directory, 2 + fields.length});
}

// Wherever a writer may have put them. The later fields of the directory move up.
bool ExifEditor::remove_fields(uint16_t tag) {
  for (const uint32_t directory : {read().main_directory(), read().thumbnail_directory(),
                                   read().subdirectory(kExifDirectory)}) {
    while (const uint64_t field = read().find(directory, tag)) {
      const Range rest = read().clip(field, read().end_of_fields(directory) + 4 - field);
      const uint32_t count = read().number(directory, 2);
      if (!spend(static_cast<size_t>(field) - directory + rest.length)) return false;
      tag == kGpsDirectory ? erase_directory(read().directory_at(field + 8))
                           : erase(read().value_of(field));
      uint8_t* bytes = &tiff_[rest.begin];
      std::fill_n(std::shift_left(bytes, bytes + rest.length, kTiffFieldSize), kTiffFieldSize, 0);
      write_tiff_number(tiff_.span(), directory, 2, count - 1);
    }
  }
  return read().main_directory() != 0 && work_left_ != 0;
}

bool ExifEditor::remove_position() { return remove_fields(kGpsDirectory); }

bool ExifEditor::remove_xmp() { return remove_fields(kXmp); }

void ExifEditor::remove_thumbnail() {
  const uint32_t directory = read().thumbnail_directory();
  if (directory == 0) return;
  const Range jpeg = read().thumbnail();
  const Range strip =
      read().clip(read().get(directory, kStripOffsets), read().get(directory, kStripLengths));
  write_tiff_number(tiff_.span(), read().end_of_fields(read().main_directory()), 4, 0);
  // The directory may share its resolutions with the main one, so its values stay.
  erase(read().clip(directory, read().end_of_fields(directory) - directory));
  for (const Range range : {jpeg, strip}) {
    erase(range);
    if (range.length != 0 && range.begin + range.length + 1 >= tiff_.size()) {
      tiff_.truncate(range.begin);
    }
  }
}

Result<bool> ExifEditor::replace_thumbnail(MemoryBudget& memory, Bytes jpeg, Size size,
                                           size_t room) {
  const Range old = read().thumbnail();
  const bool is_last = old.begin + old.length + 1 >= tiff_.size();
  const size_t place = is_last || jpeg.size() <= old.length ? old.begin : tiff_.size();
  if (place + jpeg.size() > room) return false;

  const uint32_t directory = read().thumbnail_directory();
  set(directory, kJpegOffset, static_cast<uint32_t>(place));
  set(directory, kJpegLength, static_cast<uint32_t>(jpeg.size()));
  set(directory, kWidth, size.width);
  set(directory, kHeight, size.height);
  erase(old);
  if (is_last || place != old.begin) STILLCODEC_TRY(tiff_.resize(memory, place + jpeg.size()));
  std::copy(jpeg.begin(), jpeg.end(), tiff_.data() + place);
  return true;
}

}  // namespace stillcodec::jpeg
