// Photoshop's image resources, in APP13 segments. One of them holds the IPTC records: captions,
// keywords and credits.
#pragma once

#include <optional>

#include "base/byte_reader.h"
#include "base/byte_writer.h"

namespace stillcodec::jpeg {

struct Resource {
  enum Id : uint16_t {
    kIptc = 0x0404,
    kOldThumbnail = 0x0409,
    kThumbnail = 0x040C,
    kExif = 0x0422,
    kMoreExif = 0x0423,
    kXmp = 0x0424,
    kIptcDigest = 0x0425,
  };

  uint16_t id = 0;
  Bytes data;
  Bytes whole;  // With its header and padding.
};

// `resources` are the payloads of the segments, end to end. Gives nothing at their end, or where
// they stop making sense.
std::optional<Resource> read_resource(ByteReader& resources);

// The IPTC records, or none.
Bytes find_iptc(Bytes resources);

// These two use as many segments as they need, and none for no bytes.
void write_resources(ByteWriter& out, Bytes resources);
// Takes the records, or resources that hold them, with or without the segment's signature.
Status write_iptc(ByteWriter& out, Bytes iptc);

}  // namespace stillcodec::jpeg
