// The file header of SPIFF (T.84 F.2.1).
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "base/byte_reader.h"
#include "base/color_space.h"
#include "base/geometry.h"
#include "base/image_info.h"

namespace stillcodec::spiff {

inline constexpr size_t kHeaderSize = 36;
inline constexpr std::string_view kMagic = "\xFF\xD8\xFF\xE8";
inline constexpr std::string_view kIdentifier{"SPIFF\0", 6};
inline constexpr size_t kSignatureSize = 12;  // MN, HLEN and IDENT

enum class Profile : uint8_t { none, base, progressive, bilevel_fax, continuous_tone_fax };
enum class Compression : uint8_t { none, mh, mr, mmr, jbig, jpeg };

constexpr Format format_of(Compression compression) {
  if (compression == Compression::none) return Format::raw;
  if (compression == Compression::jbig) return Format::jbig;
  return compression == Compression::jpeg ? Format::jpeg : Format::fax;
}

// The value of S for a colour space that F.2.1.1 does not list.
inline constexpr uint8_t kOtherColorSpace = 2;

// The values are as the file has them, in range or not.
struct Header {
  uint16_t length = kHeaderSize - 4;            // HLEN
  uint16_t version = 0x0100;                    // VERS
  Profile profile = Profile::none;              // P
  uint8_t components = 0;                       // NC
  Size size;                                    // WIDTH, HEIGHT
  uint8_t color_space = kOtherColorSpace;       // S
  uint8_t bit_depth = 8;                        // BPS
  Compression compression = Compression::jpeg;  // C
  uint8_t resolution_unit = 0;                  // R, in the order of Resolution::Unit.
  uint32_t vertical_resolution = 1;             // VRES
  uint32_t horizontal_resolution = 1;           // HRES

  // A later version may add fields.
  [[nodiscard]] size_t file_bytes() const { return std::max(kHeaderSize, kMagic.size() + length); }
  [[nodiscard]] bool has_resolution() const {
    return resolution_unit <= 2 && vertical_resolution != 0 && horizontal_resolution != 0;
  }
  [[nodiscard]] Resolution resolution() const;
  // JPEG of CIELab's L* alone (T.84 F.1.2.4).
  [[nodiscard]] bool is_gray_fax() const;
  // The bytes in a row of uncompressed data.
  [[nodiscard]] uint64_t row_bytes() const {
    return (uint64_t{size.width} * components * bit_depth + 7) / 8;
  }
};

// Needs kSignatureSize bytes to say yes.
inline bool has_signature(Bytes bytes) {
  return bytes.size() >= kSignatureSize && starts_with(bytes, kMagic) &&
         starts_with(bytes.subspan(6), kIdentifier);
}

// `file` has kHeaderSize bytes or more.
Header read_header(Bytes file);

// From S, and back. What has no counterpart is unknown, or kOtherColorSpace.
ColorSpace color_space_of(uint8_t code);
uint8_t code_of(ColorSpace space);

// Table F.1
constexpr bool is_allowed_depth(uint32_t bits) { return bits <= 16 && (0x11116 >> bits & 1) != 0; }

}  // namespace stillcodec::spiff
