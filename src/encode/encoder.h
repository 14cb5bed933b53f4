// The encoder for every format: rows in, as they come, and bytes out.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "base/limits.h"
#include "encode/file_encoder.h"

namespace stillcodec {

// An error ends the encode: every later call returns it again.
class Encoder {
 public:
  explicit Encoder(const Limits& limits = {}) : memory_(limits.max_memory) {}

  Status start(const PixelLayout& layout, const EncodeOptions& options);
  // The next `count` rows, aligned for their samples. Planes come all at once, one after another.
  Status write_rows(Bytes rows, uint32_t count);
  // Before finish(), with `omit_full_size`: the lengths of the tiles that were coded elsewhere.
  // Their pieces get kNoOffset.
  Status add_omitted_tiles(std::span<const uint32_t> lengths);
  // After the last row: a few milliseconds of finish(). False if the rest cannot be divided.
  Result<bool> finish_part();
  Status finish();

  // The caller may drain it at any time.
  [[nodiscard]] ByteWriter& output() { return output_; }
  // After finish(), with `spooled`: the pieces of the output that make the file, in their order.
  // Empty if the output is the file as it is.
  [[nodiscard]] std::span<const Piece> file_order() const { return file_order_.span(); }
  [[nodiscard]] MemoryBudget& memory() { return memory_; }

 private:
  Status record(Status outcome);
  Status check_rows(Bytes rows, uint32_t count) const;

  MemoryBudget memory_;
  MemoryBudget output_memory_;  // The output does not count against the limit.
  ByteWriter output_{output_memory_};
  PixelLayout layout_;
  Buffer<Piece> file_order_;
  std::unique_ptr<FormatEncoder> format_;
  uint32_t rows_written_ = 0;
  bool may_end_early_ = false;
  Status status_ = bad_argument("the encoder has not been started");
};

}  // namespace stillcodec
