#include "jpeg/metadata/exif_editor.h"

#include "jpeg/syntax/exif.h"

namespace stillcodec::jpeg {
namespace {

// CIPA DC-008 4.6.
enum Tag : uint16_t {
  kWidth = 0x0100,
  kHeight = 0x0101,
  kStripOffsets = 0x0111,
  kStripLengths = 0x0117,
  kXResolution = 0x011A,
  kYResolution = 0x011B,
  kJpegOffset = 0x0201,
  kJpegLength = 0x0202,
  kXmp = 0x02BC,
  kExifDirectory = 0x8769,
  kGpsDirectory = 0x8825,
  kPixelXDimension = 0xA002,
  kPixelYDimension = 0xA003,
  kFocalPlaneXResolution = 0xA20E,
  kFocalPlaneYResolution = 0xA20F,
};

constexpr uint32_t kLong = 4;
constexpr size_t kHeaderBytes = 8;

size_t size_of_type(uint32_t type) {
  constexpr std::array<uint8_t, 14> kSizes{1, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4};
  return type < kSizes.size() ? kSizes[type] : 1;
}

}  // namespace

ExifEditor::Range ExifEditor::clip(uint64_t begin, uint64_t length) const {
  if (begin < kHeaderBytes || begin > tiff_.size()) return {};
  return {static_cast<size_t>(begin), static_cast<size_t>(std::min(length, tiff_.size() - begin))};
}

uint32_t ExifEditor::directory_at(uint64_t pointer) const {
  const uint32_t offset = number(pointer, 4);
  return has_tiff_header(tiff_.span()) && clip(offset, 2).length == 2 ? offset : 0;
}

uint32_t ExifEditor::thumbnail_directory() const {
  const uint32_t main = main_directory();
  const uint32_t next = main == 0 ? 0 : directory_at(end_of_fields(main));
  return next != main ? next : 0;
}

uint32_t ExifEditor::subdirectory(uint32_t directory, uint16_t tag) const {
  const uint64_t field = find(directory, tag);
  return field == 0 ? 0 : directory_at(field + 8);
}

uint64_t ExifEditor::end_of_fields(uint32_t directory) const {
  return uint64_t{directory} + 2 + kTiffFieldSize * number(directory, 2);
}

uint64_t ExifEditor::find(uint32_t directory, uint16_t tag) const {
  const uint64_t end =
      directory == 0 ? 0 : std::min<uint64_t>(end_of_fields(directory), tiff_.size());
  for (uint64_t field = uint64_t{directory} + 2; field + kTiffFieldSize <= end;
       field += kTiffFieldSize) {
    if (number(field, 2) == tag) return field;
  }
  return 0;
}

uint32_t ExifEditor::get(uint32_t directory, uint16_t tag) const {
  const uint64_t field = find(directory, tag);
  return field == 0 ? 0
                    : number(field + 8, std::min<size_t>(size_of_type(number(field + 2, 2)), 4));
}

// A value of up to four bytes is in the field itself.
ExifEditor::Range ExifEditor::value_of(uint64_t field) const {
  const uint64_t length = uint64_t{number(field + 4, 4)} * size_of_type(number(field + 2, 2));
  return field == 0 ? Range{} : clip(length <= 4 ? field + 8 : number(field + 8, 4), length);
}

// The field becomes one integer. It keeps its type, unless that is too small or no integer.
void ExifEditor::set(uint32_t directory, uint16_t tag, uint32_t value) {
  const uint64_t field = find(directory, tag);
  if (field == 0) return;
  const bool is_short = number(field + 2, 2) != kLong && value <= UINT16_MAX;
  write_tiff_number(tiff_.span(), field + 2, 2, is_short ? 3 : kLong);
  write_tiff_number(tiff_.span(), field + 4, 4, 1);
  write_tiff_number(tiff_.span(), field + 8, 4, 0);
  write_tiff_number(tiff_.span(), field + 8, is_short ? 2 : 4, value);
}

void ExifEditor::set_orientation(Orientation orientation) {
  set(main_directory(), kOrientationTag, orientation.number);
  set(thumbnail_directory(), kOrientationTag, orientation.number);
}

void ExifEditor::set_size(Size size) {
  const uint32_t exif = subdirectory(main_directory(), kExifDirectory);
  set(main_directory(), kWidth, size.width);
  set(main_directory(), kHeight, size.height);
  set(exif, kPixelXDimension, size.width);
  set(exif, kPixelYDimension, size.height);
}

// The two fields trade their types, counts and offsets.
void ExifEditor::swap_resolutions() {
  const auto swap = [this](uint32_t directory, uint16_t x_tag, uint16_t y_tag) {
    const uint64_t x = find(directory, x_tag);
    const uint64_t y = find(directory, y_tag);
    if (x == 0 || y == 0) return;
    uint8_t* bytes = tiff_.data();
    std::swap_ranges(bytes + x + 2, bytes + x + kTiffFieldSize, bytes + y + 2);
  };
  swap(main_directory(), kXResolution, kYResolution);
  swap(subdirectory(main_directory(), kExifDirectory), kFocalPlaneXResolution,
       kFocalPlaneYResolution);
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
  const Range fields = clip(directory + 2, end_of_fields(directory) - directory - 2);
  for (size_t at = 0; at + kTiffFieldSize <= fields.length; at += kTiffFieldSize) {
    erase(value_of(fields.begin + at));
  }
  // Some writers leave out the pointer to a next directory, so those four bytes stay.
  erase({directory, 2 + fields.length});
}

// Wherever a writer may have put them. The later fields of the directory move up.
bool ExifEditor::remove_fields(uint16_t tag) {
  for (const uint32_t directory :
       {main_directory(), thumbnail_directory(), subdirectory(main_directory(), kExifDirectory)}) {
    while (const uint64_t field = find(directory, tag)) {
      const Range rest = clip(field, end_of_fields(directory) + 4 - field);
      const uint32_t count = number(directory, 2);
      if (!spend(static_cast<size_t>(field) - directory + rest.length)) return false;
      tag == kGpsDirectory ? erase_directory(directory_at(field + 8)) : erase(value_of(field));
      uint8_t* bytes = &tiff_[rest.begin];
      std::fill_n(std::shift_left(bytes, bytes + rest.length, kTiffFieldSize), kTiffFieldSize, 0);
      write_tiff_number(tiff_.span(), directory, 2, count - 1);
    }
  }
  return main_directory() != 0 && work_left_ != 0;
}

bool ExifEditor::remove_position() { return remove_fields(kGpsDirectory); }

bool ExifEditor::remove_xmp() { return remove_fields(kXmp); }

ExifEditor::Range ExifEditor::thumbnail_range() const {
  const uint32_t directory = thumbnail_directory();
  return clip(get(directory, kJpegOffset), get(directory, kJpegLength));
}

Bytes ExifEditor::thumbnail() const {
  const Range range = thumbnail_range();
  const Bytes bytes = tiff_.span().subspan(range.begin, range.length);
  return starts_with(bytes, "\xFF\xD8") ? bytes : Bytes();
}

void ExifEditor::remove_thumbnail() {
  const uint32_t directory = thumbnail_directory();
  if (directory == 0) return;
  // An offset that is wrong must not cost other data, so only what looks like a JPEG is erased.
  const Range jpeg = thumbnail().empty() ? Range{} : thumbnail_range();
  const Range strip = clip(get(directory, kStripOffsets), get(directory, kStripLengths));
  write_tiff_number(tiff_.span(), end_of_fields(main_directory()), 4, 0);
  // The directory may share its resolutions with the main one, so its values stay.
  erase(clip(directory, end_of_fields(directory) - directory));
  for (const Range range : {jpeg, strip}) {
    erase(range);
    if (range.length != 0 && range.begin + range.length + 1 >= tiff_.size()) {
      tiff_.truncate(range.begin);
    }
  }
}

Result<bool> ExifEditor::replace_thumbnail(MemoryBudget& memory, Bytes jpeg, Size size,
                                           size_t room) {
  const Range old = thumbnail_range();
  const bool is_last = old.begin + old.length + 1 >= tiff_.size();
  const size_t place = is_last || jpeg.size() <= old.length ? old.begin : tiff_.size();
  if (place + jpeg.size() > room) return false;

  const uint32_t directory = thumbnail_directory();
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
