// The scans of a frame: the caller's, checked, or a default script for the process.
#pragma once

#include <cstdint>
#include <span>

#include "base/memory.h"
#include "jpeg/encode/options.h"

namespace stillcodec::jpeg::encode {

class Script {
 public:
  Status create(const FrameHeader& frame, const CodingOptions& options, uint64_t max_scans,
                MemoryBudget& memory);

  [[nodiscard]] std::span<const Scan> scans() const { return scans_.span(); }
  // Whether it sends every bit of every data unit.
  [[nodiscard]] bool complete() const { return complete_; }
  [[nodiscard]] bool uses_successive_approximation() const;
  // Of a lossless frame.
  [[nodiscard]] uint32_t point_transform(size_t component) const;
  // The bits of CAP1 (T.84 Table B.5) that it calls for.
  [[nodiscard]] uint8_t extensions(const FrameHeader& frame) const;

 private:
  Buffer<Scan> scans_;
  bool complete_ = true;
};

// The type of a non-differential frame.
FrameType frame_type_of(const CodingOptions& options, uint32_t precision, bool needs_extended);

}  // namespace stillcodec::jpeg::encode
