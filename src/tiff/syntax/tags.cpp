#include "tiff/syntax/tags.h"

#include <array>

namespace stillcodec::tiff {

uint32_t size_of(Type type) {
  constexpr std::array<uint8_t, 19> kSizes{0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};
  const auto index = static_cast<uint16_t>(type);
  return index < kSizes.size() ? kSizes[index] : 0;
}

const char* name_of(Compression compression) {
  switch (compression) {
    case Compression::none:
      return "none";
    case Compression::modified_huffman:
      return "mh";
    case Compression::group3:
      return "g3";
    case Compression::group4:
      return "g4";
    case Compression::lzw:
      return "lzw";
    case Compression::old_jpeg:
      return "old-jpeg";
    case Compression::jpeg:
      return "jpeg";
    case Compression::deflate:
    case Compression::old_deflate:
      return "deflate";
    case Compression::jbig:
    case Compression::jbig_fx:
      return "jbig";
    case Compression::packbits:
      return "packbits";
    default:
      return nullptr;
  }
}

const char* name_of(Photometric photometric) {
  constexpr std::array<const char*, 7> kNames{"white-is-zero", "black-is-zero", "rgb",  "palette",
                                              nullptr,         "cmyk",          "ycbcr"};
  const auto index = static_cast<uint16_t>(photometric);
  return index < kNames.size() ? kNames[index] : nullptr;
}

const char* describe_unread(Compression compression) {
  switch (static_cast<uint16_t>(compression)) {
    case 10:
      return "T.43 colour JBIG";
    case 32766:
      return "NeXT run lengths";
    case 32767:
    case 32769:
    case 32770:
    case 34713:
    case 65000:
    case 65535:
      return "raw sensor data";
    case 32771:
      return "word-aligned CCITT run lengths";
    case 32809:
      return "ThunderScan";
    case 32909:
      return "PixarLog";
    case 33003:
    case 33004:
    case 33005:
    case 34712:
      return "JPEG 2000";
    case 34676:
    case 34677:
      return "LogLuv";
    case 34715:
      return "JBIG2";
    case 34887:
      return "LERC";
    case 34892:
      return "the lossy JPEG of DNG";
    case 34925:
      return "LZMA";
    case 34926:
    case 50000:
      return "Zstandard";
    case 34927:
    case 50001:
      return "WebP";
    case 22610:
    case 34934:
      return "JPEG XR";
    case 50002:
    case 52546:
      return "JPEG XL";
    default:
      return "an unknown coding";
  }
}

const char* describe_unread(Photometric photometric) {
  switch (static_cast<uint16_t>(photometric)) {
    case 4:
      return "a transparency mask";
    case 8:
    case 9:
    case 10:
      return "CIELab colour";
    case 32803:
    case 34892:
      return "raw sensor data";
    case 32844:
    case 32845:
      return "LogLuv colour";
    default:
      return "an unknown kind of colour";
  }
}

}  // namespace stillcodec::tiff
