// Settles what a fax stream does not say about itself, and what TIFF tags and PDF parameters often
// say wrongly, by decoding the next bytes in each possible way. A wrong way soon meets faults.
#pragma once

#include <cstdint>

#include "base/memory.h"
#include "fax/row_finder.h"

namespace stillcodec::fax {

class Trial {
 public:
  // `finder`, `rows` and `ahead` are at the start or right after a finding. `rows_left` is how many
  // rows the height still asks for, or 0 if it is unknown.
  Trial(RowFinder& finder, RowDecoder& rows, const Stretch& ahead, uint32_t rows_left)
      : finder_(finder), rows_(rows), ahead_(ahead), rows_left_(rows_left) {}

  Status start(uint32_t width, MemoryBudget& memory) { return scratch_.start(width, memory); }

  // Each of these changes the present reading only for one that is clearly better.
  // Returns whether the bits before the first EOL are now to be skipped.
  bool settle_framing();
  void settle_empty_runs();

 private:
  struct Score {
    uint32_t rows = 0;  // Those without a fault.
    uint32_t faults = 0;
    uint32_t oddities = 0;  // What can be decoded, but what few encoders write.

    [[nodiscard]] bool beats(const Score& other) const;
  };

  Score run(RowFinder finder);

  RowFinder& finder_;
  RowDecoder& rows_;
  Stretch ahead_;
  uint32_t rows_left_;
  RowDecoder scratch_;
};

}  // namespace stillcodec::fax
