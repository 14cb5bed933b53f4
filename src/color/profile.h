// The header and the tag table of an ICC profile (ICC.1 7.2 and 7.3), of version 2 or 4.
#pragma once

#include "base/byte_reader.h"
#include "base/color_converter.h"

namespace stillcodec::color {

// The largest press profiles have about 4 MiB.
inline constexpr size_t kMaxProfileBytes = size_t{8} << 20;

// Profiles name everything by four letters, which are read as one number.
constexpr uint32_t signature(std::string_view name) {
  uint32_t number = 0;
  for (const char letter : name) number = number << 8 | static_cast<uint8_t>(letter);
  return number;
}

// An s15Fixed16Number.
inline double read_fixed(ByteReader& reader) {
  return static_cast<int32_t>(reader.u32()) / 65536.0;
}

// It points into the profile's bytes.
class Profile {
 public:
  static Result<Profile> read(Bytes bytes);

  [[nodiscard]] DeviceSpace space() const { return space_; }
  [[nodiscard]] size_t channels() const {
    return space_ == DeviceSpace::gray ? 1 : space_ == DeviceSpace::rgb ? 3 : 4;
  }
  // Its tables lead to CIELAB, and not to XYZ.
  [[nodiscard]] bool leads_to_lab() const { return leads_to_lab_; }
  [[nodiscard]] uint32_t version() const { return bytes_[8]; }

  [[nodiscard]] bool has(const char* tag) const { return !find(tag).empty(); }
  // From the start of a tag to the end of the profile, since writers get the tags' sizes wrong.
  // Empty if there is no such tag.
  [[nodiscard]] Bytes find(const char* tag) const;

 private:
  Bytes bytes_;
  Bytes table_;
  DeviceSpace space_ = DeviceSpace::rgb;
  bool leads_to_lab_ = false;
};

}  // namespace stillcodec::color
