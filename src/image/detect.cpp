#include "image/detect.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "jbig/decode/lsb_first_decoder.h"
#include "jbig/syntax/header.h"

namespace stillcodec {
namespace {

using namespace std::string_view_literals;

struct Signature {
  uint8_t offset;
  std::string_view bytes;
  const char* name;
};

// The first match wins.
constexpr std::array kForeignSignatures{
    Signature{0, "\x89PNG", "a PNG image"},
    Signature{0, "GIF8", "a GIF image"},
    Signature{8, "WEBP", "a WebP image"},
    Signature{4, "ftypavi", "an AVIF image"},
    Signature{4, "ftyphe", "a HEIC image"},
    Signature{4, "ftypmif1", "a HEIC or AVIF image"},
    Signature{4, "ftypmsf1", "a HEIC or AVIF image"},
    Signature{4, "ftyp", "an MP4 or QuickTime file"},
    Signature{4, "jP  ", "a JPEG 2000 image"},
    Signature{0, "\xFF\x4F\xFF\x51", "a JPEG 2000 codestream"},
    Signature{4, "JXL ", "a JPEG XL image"},
    Signature{0, "\xFF\x0A", "a JPEG XL image"},
    Signature{0, "II\xBC", "a JPEG XR image"},
    Signature{0, "\x97JB2", "a JBIG2 image"},
    Signature{0, "%PDF", "a PDF document"},
    Signature{0, "8BPS", "a Photoshop document"},
    Signature{0, "BM", "a BMP image"},
    Signature{0, "\x1F\x8B", "compressed with gzip"},
    Signature{0, "PK\x03\x04", "a ZIP archive"},
    Signature{0, "\xFF\xFE", "UTF-16 text"},
    Signature{0, "/9j/", "a JPEG in Base64 text"},
    Signature{0, "data:", "the text of a data: URL"},
    Signature{0, "version https://git-lfs", "a Git LFS pointer"},
    Signature{128, "DICM", "a DICOM file"},
};

constexpr size_t kForeignBytes = 132;
constexpr std::string_view kSoi = "\xFF\xD8";
constexpr size_t kSpiffBytes = 12;  // SOI, APP8, HLEN and the identifier (T.84 F.2.1).

std::string_view text_of(Bytes bytes, size_t most) {
  return {reinterpret_cast<const char*>(bytes.data()), std::min(bytes.size(), most)};
}

bool has_at(std::string_view text, size_t offset, std::string_view wanted) {
  return offset <= text.size() && text.substr(offset).starts_with(wanted);
}

const char* name_text(std::string_view text) {
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  if (text.size() < 2) return nullptr;
  if (text[0] == 'P' && text[1] >= '1' && text[1] <= '7') return "a PNM image";
  if (text[0] == '{') return "JSON text";
  if (text[0] != '<') return nullptr;
  if (text.find("<svg") != std::string_view::npos) return "an SVG image";
  return text[1] == '?' ? "an XML or HTML document" : "an HTML page";
}

bool is_tiff(std::string_view text) {
  const std::string_view start = text.substr(0, 4);
  return start == "II*\0"sv || start == "MM\0*"sv || start == "II+\0"sv || start == "MM\0+"sv;
}

const char* name_signature(std::string_view text) {
  for (const Signature& signature : kForeignSignatures) {
    if (has_at(text, signature.offset, signature.bytes)) return signature.name;
  }
  return nullptr;
}

Status reversed_jbig() {
  return unrecognized(
      0, "the input seems to be JBIG with its bits reversed, which needs jbig.lsbFirst");
}

Status foreign(const char* name) {
  return unrecognized(0, "the input is {}, not JPEG, SPIFF, JBIG or TIFF", name);
}

}  // namespace

std::optional<size_t> find_late_soi(Bytes start, bool complete) {
  constexpr std::string_view kSoiAndMarker = "\xFF\xD8\xFF";
  constexpr size_t kSearched = 1024 + kSoiAndMarker.size();
  const std::string_view text = text_of(start, kSearched);
  if (text.starts_with(kSoi)) return 0;
  if (text.size() < kForeignBytes && !complete) return std::nullopt;
  // A JPEG inside such a file is a thumbnail, or one of many.
  if (is_tiff(text) || name_signature(text) != nullptr) return 0;
  if (const size_t offset = text.find(kSoiAndMarker); offset != std::string_view::npos)
    return offset;
  return text.size() < kSearched && !complete ? std::nullopt : std::optional<size_t>(0);
}

Result<FileType> detect_file_type(Bytes start, bool complete) {
  const std::string_view text = text_of(start, kForeignBytes);
  const auto awaits = [&](size_t count) { return !complete && text.size() < count; };

  if (awaits(kSpiffBytes)) return FileType::undecided;
  if (is_tiff(text)) return FileType::tiff;
  if (text.starts_with(kSoi)) {
    if (has_at(text, 2, "\xFF\xF7")) return foreign("a JPEG-LS image");
    const bool spiff = has_at(text, 2, "\xFF\xE8") && has_at(text, 6, "SPIFF\0"sv);
    return spiff ? FileType::spiff : FileType::jpeg;
  }
  if (awaits(jbig::kHeaderSize)) return FileType::undecided;
  if (text.size() >= jbig::kHeaderSize && jbig::is_plausible(start)) {
    // A count of 128 planes is that of one plane, reversed.
    const bool reversed =
        jbig::read_header(start).planes == 128 && jbig::LsbFirstDecoder::is_plausible(start);
    if (reversed) return reversed_jbig();
    return FileType::jbig;
  }

  if (awaits(kForeignBytes)) return FileType::undecided;
  if (const char* name = name_signature(text)) return foreign(name);
  // What looks like a text file does not keep its reader waiting for an SOI.
  const bool is_text =
      name_text(text) != nullptr ||
      std::all_of(text.begin(), text.end(), [](char each) { return each > ' ' && each <= '~'; });
  const std::optional<size_t> late_soi = find_late_soi(start, complete || is_text);
  if (!late_soi) return FileType::undecided;
  if (const size_t soi = *late_soi; soi != 0) {
    return unrecognized(soi,
                        "other bytes come before the SOI marker of a JPEG, at offset {} (format: "
                        "'jpeg' skips them)",
                        soi);
  }
  if (const char* name = name_text(text)) return foreign(name);
  if (text.empty()) return truncated(0, "the input is empty");
  if (kSoi.starts_with(text) || jbig::is_plausible(start)) {
    return truncated(text.size(), "the input ends inside its header");
  }
  if (jbig::LsbFirstDecoder::is_plausible(start)) return reversed_jbig();
  return unrecognized(
      0, "the input is not JPEG, SPIFF, JBIG or TIFF (raw fax data needs format: 'fax')");
}

Result<FileType> detect_itu_type(Bytes file) {
  if (!is_tiff(text_of(file, kForeignBytes))) return detect_file_type(file, true);
  return unrecognized(0, "the input is a TIFF file, not JPEG, SPIFF or JBIG");
}

}  // namespace stillcodec
