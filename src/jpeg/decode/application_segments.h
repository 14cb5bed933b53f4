// Reads what APPn and COM segments say about the image: JFIF (T.871), Adobe (T.872), EXIF, ICC, XMP
// and IPTC. None of them can harm the picture, so one that is broken is passed over.
#pragma once

#include <cstdint>
#include <optional>

#include "base/decode_context.h"
#include "dsp/pixel_converter.h"
#include "jpeg/decode/profile_chunks.h"
#include "jpeg/metadata/xmp.h"
#include "jpeg/syntax/application.h"
#include "jpeg/syntax/frame_header.h"
#include "jpeg/syntax/segment.h"

namespace stillcodec::jpeg {

class ApplicationSegments {
 public:
  // A SPIFF header has filled in context.info already, and outranks these segments.
  explicit ApplicationSegments(DecodeContext& context);

  // After the first scan only comments, the profile and the descriptive data are still taken.
  Status read(const Segment& segment, bool before_scans);
  // At the start of each picture and at the end: takes what has come over several segments.
  Status complete(bool before_scans);

  // What the components of a picture mean. `is_plain` says that it is a lone frame, with no
  // hierarchy and none of the extensions of T.84.
  Result<dsp::SampleFormat> format_of(const FrameHeader& header, bool is_plain) const;

 private:
  void read_jfif(ByteReader reader);
  Status read_exif(Bytes part, bool follows_exif);
  Status read_description(Application application, uint64_t offset);
  Status complete_descriptions();
  [[nodiscard]] ColorSpace guess_color_space(const FrameHeader& header) const;
  [[nodiscard]] bool inverts_ink(const FrameHeader& header, bool is_plain) const;

  DecodeContext& context_;
  bool in_spiff_;
  ColorSpace spiff_color_space_;
  bool has_jfif_ = false;
  bool has_exif_ = false;
  std::optional<uint8_t> adobe_transform_;
  Buffer<uint8_t> exif_;  // Until it is complete.
  bool in_exif_ = false;  // The last of these segments added to it.
  ProfileChunks profile_;
  XmpParts xmp_{context_.file_memory};
  Buffer<uint8_t> resources_;
  bool wants_descriptions_ = true;  // XMP and IPTC.
};

}  // namespace stillcodec::jpeg
