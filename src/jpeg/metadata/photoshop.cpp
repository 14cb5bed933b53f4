#include "jpeg/metadata/photoshop.h"

#include "jpeg/syntax/application.h"

namespace stillcodec::jpeg {
namespace {

constexpr std::string_view kResourceType = "8BIM";

}  // namespace

// A type, an id, a counted name, and counted data. The last two are padded to even lengths.
std::optional<Resource> read_resource(ByteReader& resources) {
  ByteReader reader = resources;
  const bool is_photoshops = starts_with(reader.take(4), kResourceType);
  const uint16_t id = reader.u16();
  reader.take(reader.u8() | 1);
  const Bytes data = reader.take(reader.u32());
  if (reader.overrun()) return std::nullopt;
  reader.take(data.size() % 2);
  return Resource{is_photoshops ? id : uint16_t{0}, data,
                  resources.take(resources.remaining() - reader.remaining())};
}

Bytes find_iptc(Bytes resources) {
  ByteReader reader(resources);
  while (const std::optional<Resource> resource = read_resource(reader)) {
    if (resource->id == Resource::kIptc) return resource->data;
  }
  return {};
}

void write_resources(ByteWriter& out, Bytes resources) {
  write_in_parts(out, Application::Kind::photoshop, resources);
}

Status write_iptc(ByteWriter& out, Bytes iptc) {
  iptc = without_signature(Application::Kind::photoshop, iptc);
  MemoryBudget memory;
  ByteWriter resource(memory);
  if (!iptc.empty() && !starts_with(iptc, kResourceType)) {
    resource.put(bytes_of(kResourceType));
    resource.u16(Resource::kIptc);
    resource.u16(0);  // No name.
    resource.u32(static_cast<uint32_t>(iptc.size()));
    resource.put(iptc);
    if (iptc.size() % 2 != 0) resource.u8(0);
    iptc = resource.pending();
  }
  write_resources(out, iptc);
  return resource.status();
}

}  // namespace stillcodec::jpeg
