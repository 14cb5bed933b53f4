// The PixelSink that is a JavaScript object (npm/decode/output.ts). It copies each band straight
// from the heap into the caller's array, so the whole picture never exists in WebAssembly memory.
#pragma once

#include <cstdint>
#include <utility>

#include "base/pixel_sink.h"
#include "bindings/common/values.h"
#include "bindings/decoder/imports.h"

namespace stillcodec::bindings {

class ScriptSink final : public PixelSink {
 public:
  explicit ScriptSink(val output) : output_(std::move(output)) {}

  Status configure(const PixelLayout& layout) override {
    return status_of(script_configure(output_.as_handle(), layout.size.width, layout.size.height,
                                      layout.channels, layout.bit_depth, layout.provisional,
                                      layout.planes.data(), layout.planes.size()));
  }

  Status write(const PixelBand& band) override {
    const Rect& rect = band.rect;
    return status_of(script_write(output_.as_handle(), rect.x, rect.y, rect.width, rect.height,
                                  band.data, band.stride, band.plane));
  }

 private:
  // An exception would skip the destructors on its way through WebAssembly, so the script keeps
  // the reason for a failure and reports it in place of this.
  static Status status_of(bool success) { return success ? Status() : out_of_memory(); }

  val output_;
};

}  // namespace stillcodec::bindings
