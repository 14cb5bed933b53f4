// Hands out each frame as it was coded, in place of pixels: what lossless transcoding needs.
#pragma once

#include "base/status.h"
#include "jpeg/decode/coefficient_image.h"
#include "jpeg/decode/sample_image.h"
#include "jpeg/syntax/frame_header.h"

namespace stillcodec::jpeg {

// One of the two images is null. Both have the frame's components in its order, and a row exists
// only if it is below the reached() of its RowStore. A differential frame holds its differences.
struct CodedFrame {
  const FrameHeader& header;  // With the height from DNL.
  const CoefficientImage* coefficients;
  const SampleImage* samples;  // With the point transform undone.
  uint64_t offset;             // Of the frame header.
};

class FrameObserver {
 public:
  virtual Status frame_done(const CodedFrame& frame) = 0;

 protected:
  ~FrameObserver() = default;
};

}  // namespace stillcodec::jpeg
