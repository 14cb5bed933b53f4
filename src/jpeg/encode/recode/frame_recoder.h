// Codes the frames of a JPEG again, with other scans or another entropy coder.
#pragma once

#include <cstdint>
#include <span>

#include "jpeg/decode/frame_observer.h"
#include "jpeg/encode/frame/frame_writer.h"
#include "jpeg/encode/plan/script.h"
#include "jpeg/encode/recode/frame_edit.h"

namespace stillcodec::jpeg::encode {

// What a file says of a frame beside its data.
struct FrameSource {
  uint64_t offset = 0;
  bool hierarchical = false;
  std::span<const Scan> scans;  // With the index of each component.
  FrameEdit edit;
  bool extended = false;  // Another tile cannot be baseline, and all must be of one process.
};

// What a frame asks of a decoder.
struct FrameNeeds {
  Process process;
  uint8_t extensions = 0;  // CAP1
};

class FrameRecoder {
 public:
  // A `predictor` of 0 keeps each frame's own. The point transform is always kept.
  FrameRecoder(const CodingOptions& options, uint64_t max_scans, MemoryBudget& memory,
               ByteWriter& out)
      : options_(options), max_scans_(max_scans), memory_(memory), writer_(options_, memory, out) {}

  void start_tile() { writer_.start_tile(); }
  Result<FrameNeeds> recode(const CodedFrame& coded, const FrameSource& source);

 private:
  Result<CodingOptions> choose_coding(const FrameSource& source);
  Status keep_lossless_parameters(const FrameSource& source, CodingOptions& coding);
  Status keep_component_regions(const FrameSource& source, CodingOptions& coding);

  CodingOptions options_;
  uint64_t max_scans_;
  MemoryBudget& memory_;
  FrameWriter writer_;
  FrameData frame_;
  Buffer<Scan> scans_;
  Buffer<Rect> regions_;
};

}  // namespace stillcodec::jpeg::encode
