// A sink for a decode whose pixels nobody wants.
#pragma once

#include "base/pixel_sink.h"

namespace stillcodec {

class NullSink final : public PixelSink {
 public:
  Status configure(const PixelLayout& /*layout*/) override { return {}; }
  Status write(const PixelBand& /*band*/) override { return {}; }
};

}  // namespace stillcodec
