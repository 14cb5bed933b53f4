#include "spiff/entry_rules.h"

#include <algorithm>
#include <array>

namespace stillcodec::spiff {
namespace {

struct Broken {
  const char* message = nullptr;
  size_t field = 0;
};

constexpr uint32_t bit(Tag tag) { return 1U << tag; }
constexpr uint32_t kAtMostOnce = bit(kTransferCharacteristics) | bit(kComponentRegistration) |
                                 bit(kOrientation) | bit(kTimeStamp) | bit(kProtection) |
                                 bit(kTileIndex) | bit(kScanIndex);
constexpr uint32_t kOnlyForJpeg = bit(kTransferCharacteristics) | bit(kTileIndex) | bit(kScanIndex);

Broken check_reserved(Bytes data, size_t from, size_t to) {
  for (size_t at = from; at < to; ++at) {
    if (data[at] != 0) return {"a reserved or filler byte is not 0", at};
  }
  return {};
}

Broken check_time_stamp(Bytes data) {
  constexpr std::string_view kForm = "0000-00-0000:00:00.000Z";
  for (size_t at = 0; at < kForm.size(); ++at) {
    const bool fits = kForm[at] == '0' ? data[at] >= '0' && data[at] <= '9'
                                       : data[at] == static_cast<uint8_t>(kForm[at]);
    if (!fits) return {"the time stamp is not of the form YYYY-MM-DDHH:MM:SS.mmmZ", at};
  }
  constexpr std::array<std::array<uint8_t, 3>, 5> kRanges{
      {{5, 1, 12}, {8, 1, 31}, {10, 0, 24}, {13, 0, 59}, {16, 0, 59}}};
  for (const auto& [at, min, max] : kRanges) {
    const int value = (data[at] - '0') * 10 + data[at + 1] - '0';
    if (value < min || value > max) return {"a part of the time stamp is out of range", at};
  }
  return check_reserved(data, 23, 24);
}

Broken check_thumbnail(const Entry& entry, const Header& header) {
  const Header image = thumbnail_header(entry);
  if (image.size.area() == 0) return {"a thumbnail has a width or height of 0", 4};
  size_t field = 0;
  if (const char* fault = format_fault(image, field)) return {fault, 8 + field};
  if (image.bit_depth > header.bit_depth) return {"a thumbnail has more bits than the image", 9};
  return check_reserved(entry.data, 11, 12);
}

Broken check_fields(const Entry& entry, const Header& header) {
  const Bytes data = entry.data;
  switch (entry.tag) {
    case kTransferCharacteristics:
      if (data[0] < 1 || data[0] > 8 || data[0] == 3) return {"TRANCHAR must be 1, 2 or 4 to 8"};
      return check_reserved(data, 1, 4);
    case kComponentRegistration:
      if (header.components < 2 || data.size() < header.components) {
        return {"a registration needs two or more components, and an offset for each"};
      }
      return check_reserved(data, header.components, data.size());
    case kOrientation:
      if (!read_orientation(data)) return {"IMGOR must be 0 to 3, and IMGFLIP 0 or 1"};
      return check_reserved(data, 2, 4);
    case kThumbnail:
      return check_thumbnail(entry, header);
    case kTimeStamp:
      return check_time_stamp(data);
    case kProtection:
      return data[0] > 3 ? Broken{"LEVAUT must be 0 to 3"} : check_reserved(data, 2, 4);
    default:
      break;
  }
  const EntryShape shape = shape_of(entry.tag);
  if (shape.body != EntryShape::Body::string) return {};
  const size_t at = shape.fields_size - 1;
  const bool known = (data[at] >= 1 && data[at] <= 16 && data[at] != 12) || data[at] >= 254;
  return {known ? nullptr : "CHARSET names no character set", at};
}

}  // namespace

const char* clause_of(uint32_t tag) {
  // The number of the subclause is the tag.
  static constexpr std::array kClauses{"T.84 F.2.3.2.2",  "T.84 F.2.3.2.3",  "T.84 F.2.3.2.4",
                                       "T.84 F.2.3.2.5",  "T.84 F.2.3.2.6",  "T.84 F.2.3.2.7",
                                       "T.84 F.2.3.2.8",  "T.84 F.2.3.2.9",  "T.84 F.2.3.2.10",
                                       "T.84 F.2.3.2.11", "T.84 F.2.3.2.12", "T.84 F.2.3.2.13",
                                       "T.84 F.2.3.2.14", "T.84 F.2.3.2.15", "T.84 F.2.3.2.16"};
  return kClauses[tag - kTransferCharacteristics];
}

const char* format_fault(const Header& image, size_t& field) {
  const ColorSpace space = color_space_of(image.color_space);
  const bool bilevel = space == ColorSpace::bilevel || space == ColorSpace::bilevel_inverted;
  const bool other = image.color_space == kOtherColorSpace;
  field = 0;
  if (space == ColorSpace::unknown && !other) return "the colour space is reserved or undefined";
  if (!other && !image.is_gray_fax() && component_count(space) != image.components) {
    return "the colour space has another number of components";
  }
  field = 1;
  if (!is_allowed_depth(image.bit_depth)) return "SPIFF allows only 1, 2, 4, 8, 12 or 16 bits";
  if (bilevel && image.bit_depth != 1) return "a bi-level image must have 1 bit";
  field = 2;
  if (image.compression > Compression::jpeg) return "the compression type must be 0 to 5";
  if (image.compression == Compression::jpeg) return bilevel ? "JPEG cannot be bi-level" : nullptr;
  if (image.compression == Compression::none || bilevel) return nullptr;
  return "SPIFF allows MH, MR, MMR and JBIG only for bi-level images";
}

std::optional<EntryFault> EntryRules::check(const Entry& entry) {
  if (entry.tag < kTransferCharacteristics || entry.tag > kSetReference) return std::nullopt;
  const uint32_t own = 1U << entry.tag;
  const bool repeated = (std::exchange(seen_, seen_ | own) & own) != 0;
  Broken broken;
  if (entry.data.size() < shape_of(entry.tag).fields_size) {
    broken = {"the entry is too short for its fields"};
  } else if (repeated && (own & kAtMostOnce) != 0) {
    broken = {"an entry of this type may appear only once"};
  } else if (header_.compression != Compression::jpeg && (own & kOnlyForJpeg) != 0) {
    broken = {"an entry of this type may appear only with JPEG data"};
  } else {
    broken = check_fields(entry, header_);
  }
  if (broken.message == nullptr) return std::nullopt;
  return EntryFault{clause_of(entry.tag), broken.message, broken.field};
}

}  // namespace stillcodec::spiff
