// What the headers of a file say about its picture, whatever is asked of the decoder.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "base/color_space.h"
#include "base/geometry.h"
#include "base/orientation.h"

namespace stillcodec {

// `raw` is plain samples, as SPIFF can hold them, and TIFF also in PackBits, LZW or Deflate.
enum class Format : uint8_t { jpeg, jbig, fax, raw };
enum class Container : uint8_t { none, jfif, spiff, tiff };

inline constexpr uint32_t kMaxComponents = 255;

struct Sampling {
  uint8_t horizontal = 1;  // Hi
  uint8_t vertical = 1;    // Vi

  constexpr bool operator==(const Sampling&) const = default;
};

struct Resolution {
  enum class Unit : uint8_t { aspect, inch, centimeter };

  Unit unit = Unit::aspect;
  double x = 1;
  double y = 1;
};

struct Tiling {
  enum class Type : uint8_t { simple, pyramidal, composite };

  Type type = Type::simple;
  Size tile_size;  // Zero for composite tiling, whose tiles differ.
};

struct JpegCoding {
  uint8_t process = 0;  // T.83 3.1, 1 to 29.
  bool progressive = false;
  bool lossless = false;
  bool arithmetic = false;
  bool hierarchical = false;
};

// The fields of a SPIFF header that ImageInfo has no other place for (T.84 F.2.1).
struct SpiffIdentity {
  uint16_t version = 0;
  uint8_t profile = 0;
  uint8_t color_space = 0;
  uint8_t compression = 0;
};

// The names are those of tiff/syntax/tags.h.
struct TiffCoding {
  const char* compression = nullptr;
  const char* photometric = nullptr;
  bool is_big = false;
};

struct ImageInfo {
  Format format = Format::jpeg;
  Container container = Container::none;
  Size size;                // The height is 0 while it is unknown.
  uint32_t components = 0;  // 0 until the header that gives the size has been read.
  uint32_t bit_depth = 0;
  std::array<Sampling, kMaxComponents> sampling{};
  ColorSpace color_space = ColorSpace::unknown;
  bool inverted_ink = false;  // CMYK or YCCK as Adobe writes it, where 0 is full ink.
  Orientation orientation;
  uint32_t layers = 1;  // Resolutions: JBIG layers, hierarchical stages or pyramid levels.
  std::optional<Resolution> resolution;
  std::optional<Tiling> tiling;
  std::optional<JpegCoding> jpeg;
  std::optional<SpiffIdentity> spiff;
  std::optional<TiffCoding> tiff;
  bool has_alpha = false;    // It is the last component, and the others are not multiplied by it.
  uint32_t pages = 1;        // As far as the file has been read.
  uint32_t jbig_planes = 0;  // In the file. `bit_depth` counts those that are decoded.
};

}  // namespace stillcodec
