// What a format's decoder is given to work with, and the checks that all formats share.
#pragma once

#include <cstdint>

#include "base/decode_options.h"
#include "base/diagnostics.h"
#include "base/image_info.h"
#include "base/memory.h"
#include "base/metadata.h"
#include "base/pixel_sink.h"

namespace stillcodec {

class DecodeContext {
 public:
  DecodeContext(const DecodeOptions& decode_options, PixelSink& pixel_sink)
      : options(decode_options),
        file_memory(options.limits.max_memory),
        memory(file_memory, Limits::memory_for(options.limits.max_pixels)),
        diagnostics(file_memory, options.strict),
        metadata(file_memory, options.limits.max_metadata),
        sink(pixel_sink) {}

  // A fault costs pixels unless the picture is sure to be whole and right in spite of it.
  Status warn(Status fault, bool pixels_lost = true) {
    return diagnostics.warn(std::move(fault), !pixels_lost);
  }
  Status warn_harmless(Status fault) { return warn(std::move(fault), false); }

  [[nodiscard]] Size scaled(Size full) const { return options.scaled(full); }

  // Set info.orientation first. The sink's coordinates start at the corner of this rectangle.
  Result<Rect> select_view(Size picture) const {
    return options.select_view(picture, info.orientation);
  }

  Status check_pixels(Size size) const;
  // Configures the sink, if the layout is within the pixel limit.
  Status configure_output(const PixelLayout& layout);

  // Call before decoding each frame, tile, layer or plane: a few bytes must not buy endless work.
  Status spend_samples(uint64_t count);
  // Fails if `total` samples, from the start of the file, would be too many.
  Status check_samples(uint64_t total) const;
  // Before any are spent: see Limits::max_samples_for().
  void expect_picture(uint64_t pixels, uint32_t components) {
    max_samples_ = options.limits.max_samples_for(pixels, components);
  }

  // With `region` or `scale`, the limit on pixels is for the output. The picture that it comes from
  // may then take the memory that suits its own size.
  void allow_source(Size size) {
    if (options.region || options.scale_shift != 0)
      memory.raise_limit(Limits::memory_for(size.area()));
  }

  // What the format is asked for. They do not change once it has begun to decode.
  DecodeOptions options;
  // All of the working memory. What follows the size of the file draws on it directly.
  MemoryBudget file_memory;
  MemoryBudget memory;  // The share of it for what follows the size of the picture.
  Diagnostics diagnostics;
  Metadata metadata;
  ImageInfo info;
  PixelSink& sink;

 private:
  uint64_t max_samples_ = options.limits.max_samples;
  uint64_t samples_spent_ = 0;
};

}  // namespace stillcodec
