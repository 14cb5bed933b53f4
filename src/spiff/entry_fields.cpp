#include "spiff/entry_fields.h"

#include <algorithm>
#include <array>

namespace stillcodec::spiff {
namespace {

template <size_t kCount>
using Fields = std::array<Field, kCount>;

// A location is the offset of indirect data, or 0.
constexpr Fields<2> kTransferFields{{{"value", 1}, {nullptr, 3}}};
constexpr Fields<3> kOrientationFields{{{"turns", 1}, {"flip", 1}, {nullptr, 2}}};
constexpr Fields<7> kThumbnailFields{{{"location", 4},
                                      {"height", 2},
                                      {"width", 2},
                                      {"colorSpace", 1},
                                      {"bitDepth", 1},
                                      {"compression", 1},
                                      {nullptr, 1}}};
constexpr Fields<3> kProtectionFields{{{"authenticity", 1}, {"copyrightId", 1}, {nullptr, 2}}};
// The last two are the fields of any string.
constexpr Fields<5> kContactFields{
    {{"country", 2}, {"authority", 2}, {"id", 4}, {"location", 4}, {"charset", 1}}};
constexpr Fields<2> kIndexFields{{{"location", 4}, {"count", 4}}};
constexpr Fields<3> kReferenceFields{{{"first", 4}, {"second", 4}, {"third", 4}}};

}  // namespace

std::span<const Field> fields_of(uint32_t tag) {
  switch (tag) {
    case kTransferCharacteristics:
      return kTransferFields;
    case kOrientation:
      return kOrientationFields;
    case kThumbnail:
      return kThumbnailFields;
    case kProtection:
      return kProtectionFields;
    case kContact:
      return kContactFields;
    case kTileIndex:
    case kScanIndex:
      return kIndexFields;
    case kSetReference:
      return kReferenceFields;
    default:
      return std::span(kContactFields).last(shape_of(tag).body == EntryShape::Body::string ? 2 : 0);
  }
}

Bytes content_of(const Entry& entry) {
  ByteReader reader(entry.data);
  if (entry.tag == kTimeStamp) return reader.take(shape_of(kTimeStamp).fields_size - 1);
  const std::span<const Field> fields = fields_of(entry.tag);
  if (!fields.empty() && shape_of(entry.tag).body == EntryShape::Body::none) return {};
  for (const Field& field : fields) reader.take(field.size);
  const Bytes rest = reader.rest();
  return has_text(entry.tag) ? rest.first(std::find(rest.begin(), rest.end(), 0) - rest.begin())
                             : rest;
}

void write_tidied(const Entry& entry, ByteWriter& out) {
  ByteReader reader(entry.data);
  const auto next = [&](const Field& field) { return reader.number(field.size); };
  write_entry_data(entry.tag, next, content_of(entry), out);
}

}  // namespace stillcodec::spiff
