#include "jpeg/metadata/xmp.h"

#include "jpeg/metadata/md5.h"
#include "jpeg/syntax/application.h"

namespace stillcodec::jpeg {
namespace {

using Text = std::string_view;
using Kind = Application::Kind;
constexpr size_t kNowhere = Text::npos;

constexpr size_t kDigestLength = 32;
constexpr size_t kChunkHeaderBytes = kDigestLength + 8;  // Then the whole length, and the offset.
constexpr Text kSeam = "<!-- extended XMP -->";

constexpr Text kOpening = R"(<x:xmpmeta xmlns:x="adobe:ns:meta/">)"
                          R"(<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">)";
constexpr Text kClosing = "</rdf:RDF></x:xmpmeta>";

// With the digest between them, these make a standard part that only points to its extension.
constexpr Text kPointerStart =
    R"(<rdf:Description rdf:about="" xmlns:xmpNote="http://ns.adobe.com/xmp/note/" )"
    R"(xmpNote:HasExtendedXMP=")";
constexpr Text kPointerEnd = R"("/>)";

bool is_bare_pointer(Text standard) {
  return standard.size() == kOpening.size() + kPointerStart.size() + kDigestLength +
                                kPointerEnd.size() + kClosing.size() &&
         standard.find(kPointerStart) == kOpening.size();
}

// The digest is the value of an attribute or of an element.
size_t find_digest(Text standard) {
  const size_t name = standard.find(":HasExtendedXMP");
  const size_t before = name == kNowhere ? name : standard.find_first_of("\"'>", name);
  return before != kNowhere && standard.size() - before > kDigestLength ? before + 1 : kNowhere;
}

Text slice(Text text, size_t begin, size_t end) { return {text.data() + begin, end - begin}; }

// `parts` are put together as the payload of one segment.
void write_standard(ByteWriter& out, std::initializer_list<Text> parts) {
  size_t length = 0;
  for (const Text part : parts) length += part.size();
  begin_application(out, Kind::xmp, length);
  for (const Text part : parts) out.put(bytes_of(part));
}

void write_extension(ByteWriter& out, Bytes extension, Text digest) {
  for (ByteReader rest(extension); rest.remaining() != 0;) {
    const auto offset = static_cast<uint32_t>(rest.offset());
    const Bytes chunk = rest.take(room_in(Kind::extended_xmp) - kChunkHeaderBytes);
    begin_application(out, Kind::extended_xmp, kChunkHeaderBytes + chunk.size());
    out.put(bytes_of(digest));
    out.u32(static_cast<uint32_t>(extension.size()));
    out.u32(offset);
    out.put(chunk);
  }
}

}  // namespace

Status XmpParts::add_standard(Bytes payload) {
  return has_standard() ? Status() : standard_.append(memory_, payload);
}

Status XmpParts::add_extension(Bytes payload) {
  STILLCODEC_TRY(chunks_.push_back(memory_, static_cast<uint8_t>(payload.size() >> 8)));
  STILLCODEC_TRY(chunks_.push_back(memory_, static_cast<uint8_t>(payload.size())));
  return chunks_.append(memory_, payload);
}

Status XmpParts::gather_extension(Buffer<uint8_t>& extension) const {
  const Text standard = text_of(standard_.span());
  const size_t digest = find_digest(standard);
  uint64_t gathered = 0;
  for (ByteReader chunks(chunks_.span()); digest != kNowhere && chunks.remaining() != 0;) {
    ByteReader chunk(chunks.take(chunks.u16()));
    if (text_of(chunk.take(kDigestLength)) != slice(standard, digest, digest + kDigestLength))
      continue;
    const uint32_t length = chunk.u32();
    const uint64_t offset = chunk.u32();
    if (extension.empty() && length <= chunks_.size()) {
      STILLCODEC_TRY(extension.resize(memory_, length));
    }
    if (offset + chunk.remaining() > extension.size()) continue;
    std::copy_n(chunk.rest().data(), chunk.remaining(), extension.data() + offset);
    gathered += chunk.remaining();
  }
  if (gathered < extension.size()) extension.clear();
  return {};
}

Status XmpParts::join(Buffer<uint8_t>& packet) const {
  Buffer<uint8_t> gathered;
  STILLCODEC_TRY(gather_extension(gathered));
  const Text standard = text_of(standard_.span());
  const Text extension = text_of(gathered.span());
  if (!extension.empty() && is_bare_pointer(standard))
    return packet.append(memory_, gathered.span());

  const size_t seam = standard.rfind("</rdf:RDF");
  const size_t root = extension.find("<rdf:RDF");
  const size_t begin = root == kNowhere ? root : extension.find('>', root);
  const size_t end = extension.rfind("</rdf:RDF");
  if (seam == kNowhere || end == kNowhere || begin >= end) {
    return packet.append(memory_, standard_.span());
  }
  for (const Text part : {slice(standard, 0, seam), kSeam, slice(extension, begin + 1, end),
                          slice(standard, seam, standard.size())}) {
    STILLCODEC_TRY(packet.append(memory_, bytes_of(part)));
  }
  return {};
}

Status write_xmp(ByteWriter& out, Bytes packet) {
  const Text text = text_of(packet);
  if (text.size() <= room_in(Kind::xmp)) {
    if (!text.empty()) write_standard(out, {text});
    return {};
  }
  const size_t seam = text.find(kSeam);
  const size_t end = text.rfind("</rdf:RDF");
  const size_t place = seam == kNowhere ? seam : find_digest(slice(text, 0, seam));
  if (place == kNowhere || end == kNowhere || end < seam ||
      text.size() - (end - seam) > room_in(Kind::xmp)) {
    const auto digest = md5_of(packet);
    const Text name(digest.data(), digest.size());
    write_standard(out, {kOpening, kPointerStart, name, kPointerEnd, kClosing});
    write_extension(out, packet, name);
    return {};
  }

  MemoryBudget memory;
  ByteWriter extension(memory);
  for (const Text part : {kOpening, slice(text, seam + kSeam.size(), end), kClosing}) {
    extension.put(bytes_of(part));
  }
  const auto digest = md5_of(extension.pending());
  const Text name(digest.data(), digest.size());
  write_standard(out, {slice(text, 0, place), name, slice(text, place + kDigestLength, seam),
                       slice(text, end, text.size())});
  write_extension(out, extension.pending(), name);
  return extension.status();
}

}  // namespace stillcodec::jpeg
