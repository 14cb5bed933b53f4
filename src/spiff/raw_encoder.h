// Packs rows as the uncompressed image data of SPIFF (T.84 F.2.1).
#pragma once

#include <cstdint>

#include "base/byte_writer.h"
#include "base/format_encoder.h"
#include "base/pixel_sink.h"

namespace stillcodec::spiff {

class RawEncoder final : public FormatEncoder {
 public:
  // `layout` is interleaved. Its first `components` channels are kept, which drops an alpha.
  RawEncoder(const PixelLayout& layout, uint32_t components, ByteWriter& out)
      : layout_(layout), components_(components), out_(out) {}

  Status write_rows(Bytes rows, uint32_t count) override;
  Status finish() override { return out_.status(); }

 private:
  [[nodiscard]] uint32_t sample(const uint8_t* row, size_t index) const;

  PixelLayout layout_;
  uint32_t components_;
  ByteWriter& out_;
};

}  // namespace stillcodec::spiff
