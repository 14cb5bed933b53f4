// The application segments (APPn) that have a known meaning: telling them apart, and writing them.
#pragma once

#include <cstdint>
#include <optional>

#include "base/byte_writer.h"
#include "base/image_info.h"
#include "jpeg/syntax/segment.h"

namespace stillcodec::jpeg {

struct Application {
  enum class Kind : uint8_t {
    other,
    jfif,            // T.871
    exif,            // CIPA DC-008
    icc,             // One numbered part of a profile (ICC.1 Annex B).
    multi_picture,   // CIPA DC-007
    adobe,           // T.872 6.5.3
    jfif_thumbnail,  // T.871 10.2
    xmp,
    extended_xmp,
    photoshop,
    gain_map,  // ISO 21496-1
  };

  Kind kind = Kind::other;
  Bytes payload;  // What follows the signature.
};

// Any segment may be asked about.
Application identify_application(const Segment& segment);

// The first segment of a kind in a stream.
std::optional<Segment> find_application(Bytes stream, Application::Kind kind);

// What an Adobe segment says the components are. With `none` they are RGB or CMYK.
enum class AdobeTransform : uint8_t { none, ycbcr, ycck };

// Writes the marker, the length and the signature. The caller adds `length` bytes of payload.
void begin_application(ByteWriter& out, Application::Kind kind, size_t length);

// The most payload that a segment can hold.
size_t room_in(Application::Kind kind);

// Uses as many segments as it needs, and none for no bytes.
void write_in_parts(ByteWriter& out, Application::Kind kind, Bytes payload);

// For a payload that may still have its segment's signature before it.
Bytes without_signature(Application::Kind kind, Bytes bytes);

// Takes its version and thumbnail from the payload of an `earlier` one, if that is whole.
Status write_jfif(ByteWriter& out, const Resolution& resolution, Bytes earlier = {});
// These two use as many segments as they need, and none for no bytes.
Status write_exif(ByteWriter& out, Bytes exif);
Status write_icc(ByteWriter& out, Bytes icc);
// An EXIF segment that holds the orientation and nothing else.
void write_orientation(ByteWriter& out, Orientation orientation);
void write_adobe(ByteWriter& out, AdobeTransform transform);

}  // namespace stillcodec::jpeg
