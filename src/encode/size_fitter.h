// Fits a JPEG to a size (T.84 H.1.4), by encoding it at several coarsenesses. Scaling the tables
// spreads the loss evenly, and leaves a plain file plain.
#pragma once

#include <cstdint>

#include "base/byte_writer.h"
#include "base/format_encoder.h"
#include "base/pixel_sink.h"
#include "encode/options.h"

namespace stillcodec {

class SizeFitter final : public FormatEncoder {
 public:
  SizeFitter(const PixelLayout& layout, const EncodeOptions& options, MemoryBudget& memory,
             ByteWriter& out)
      : layout_(layout), options_(options), memory_(memory), out_(out) {}

  // Fails for options that no attempt could use.
  Status check();
  Status write_rows(Bytes rows, uint32_t count) override;
  Status finish() override;

 private:
  // Encodes at a coarseness of 2^octaves, and gives the size. It keeps the largest file that fits.
  Result<uint64_t> attempt(double octaves);

  PixelLayout layout_;
  EncodeOptions options_;
  MemoryBudget& memory_;
  ByteWriter& out_;
  Buffer<uint8_t> pixels_;
  Buffer<uint8_t> best_;
};

}  // namespace stillcodec
