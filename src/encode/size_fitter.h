// Fits a JPEG to a size (T.84 H.1.4), by encoding it at several coarsenesses. Scaling the tables
// spreads the loss evenly, and leaves a plain file plain.
#pragma once

#include <cstdint>
#include <optional>

#include "base/byte_writer.h"
#include "base/format_encoder.h"
#include "base/held_picture.h"
#include "encode/coarseness_search.h"
#include "encode/options.h"

namespace stillcodec {

class SizeFitter final : public FormatEncoder {
 public:
  SizeFitter(const PixelLayout& layout, const EncodeOptions& options, MemoryBudget& memory,
             ByteWriter& out)
      : picture_(layout, memory), options_(options), memory_(memory), out_(out) {}

  // Fails for options that no attempt could use.
  Status check();
  Status write_rows(Bytes rows, uint32_t /*count*/) override { return picture_.append(rows); }
  Result<bool> finish_part() override;
  Status finish() override;

 private:
  Status begin_attempt();
  // Keeps the largest file that fits, and chooses the next attempt.
  Status end_attempt();

  std::optional<ByteWriter> file_;  // Of this attempt. It outlives the encoder in `picture_`.
  HeldPicture picture_;
  EncodeOptions options_;
  MemoryBudget& memory_;
  ByteWriter& out_;
  CoarsenessSearch search_{options_.may_exceed_quality};
  std::optional<double> octaves_ = 0;  // Of this attempt's coarseness. Empty after the last.
  int attempts_ = 0;
  uint64_t smallest_ = UINT64_MAX;
  Buffer<uint8_t> best_;
};

}  // namespace stillcodec
