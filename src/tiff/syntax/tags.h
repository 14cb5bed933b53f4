// The numbers of TIFF 6.0 and its supplements, and their names.
#pragma once

#include <cstdint>

namespace stillcodec::tiff {

enum Tag : uint16_t {
  kNewSubfileType = 254,
  kSubfileType = 255,
  kImageWidth = 256,
  kImageLength = 257,
  kBitsPerSample = 258,
  kCompression = 259,
  kPhotometric = 262,
  kFillOrder = 266,
  kImageDescription = 270,
  kStripOffsets = 273,
  kOrientation = 274,
  kSamplesPerPixel = 277,
  kRowsPerStrip = 278,
  kStripByteCounts = 279,
  kXResolution = 282,
  kYResolution = 283,
  kPlanarConfiguration = 284,
  kT4Options = 292,
  kT6Options = 293,
  kResolutionUnit = 296,
  kPageNumber = 297,
  kPredictor = 317,
  kColorMap = 320,
  kTileWidth = 322,
  kTileLength = 323,
  kTileOffsets = 324,
  kTileByteCounts = 325,
  kSubIfds = 330,
  kInkSet = 332,
  kExtraSamples = 338,
  kSampleFormat = 339,
  kJpegTables = 347,
  kJpegProc = 512,
  kJpegInterchangeFormat = 513,
  kJpegRestartInterval = 515,
  kJpegLosslessPredictors = 517,
  kJpegPointTransforms = 518,
  kJpegQTables = 519,
  kJpegDcTables = 520,
  kJpegAcTables = 521,
  kYCbCrCoefficients = 529,
  kYCbCrSubsampling = 530,
  kReferenceBlackWhite = 532,
  kXmp = 700,
  kIptc = 33723,
  kIccProfile = 34675,
};

// The bits of NewSubfileType.
inline constexpr uint32_t kReducedCopy = 1;
inline constexpr uint32_t kPageOfMany = 2;
inline constexpr uint32_t kTransparencyMask = 4;

// The bits of T4Options.
inline constexpr uint32_t kTwoDimensional = 1;
inline constexpr uint32_t kFillBits = 4;

enum class Type : uint16_t {
  byte = 1,
  ascii = 2,
  short_integer = 3,
  long_integer = 4,
  rational = 5,
  undefined = 7,
  signed_rational = 10,
  single_float = 11,
  double_float = 12,
  long8 = 16,
};

// Of one value, or 0 for a type that does not exist.
uint32_t size_of(Type type);

enum class Compression : uint16_t {
  none = 1,
  modified_huffman = 2,  // Rows of T.4's one-dimensional code, each from a new byte, with no EOL.
  group3 = 3,
  group4 = 4,
  lzw = 5,
  old_jpeg = 6,  // TIFF 6.0 section 22, which Technical Note 2 replaced.
  jpeg = 7,
  deflate = 8,
  jbig_fx = 9,  // RFC 3949.
  packbits = 32773,
  old_deflate = 32946,
  jbig = 34661,  // As libtiff writes it.
};

enum class Photometric : uint16_t {
  white_is_zero,
  black_is_zero,
  rgb,
  palette,
  mask,
  cmyk,
  ycbcr,
};

// As the JavaScript API spells them. Null for a value that is not read.
const char* name_of(Compression compression);
const char* name_of(Photometric photometric);

// For the error about such a value.
const char* describe_unread(Compression compression);
const char* describe_unread(Photometric photometric);

constexpr bool is_jpeg(Compression c) {
  return c == Compression::jpeg || c == Compression::old_jpeg;
}
constexpr bool is_jbig(Compression c) {
  return c == Compression::jbig || c == Compression::jbig_fx;
}
constexpr bool is_fax(Compression c) {
  return c >= Compression::modified_huffman && c <= Compression::group4;
}

}  // namespace stillcodec::tiff
