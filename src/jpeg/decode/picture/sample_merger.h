// Takes what a frame decodes into a SampleImage: lossless lines as they are, and blocks through the
// IDCT.
#pragma once

#include <array>
#include <cstdint>

#include "jpeg/decode/frame_decoder.h"
#include "jpeg/decode/sample_image.h"

namespace stillcodec::jpeg {

// Where a frame's component goes in the SampleImage.
struct ComponentPlace {
  uint8_t plane = 0;
  uint16_t x = 0;
  uint16_t y = 0;
};

struct MergeTarget {
  SampleImage::Merge how = SampleImage::Merge::replace;
  std::array<ComponentPlace, kMaxComponents> places{};
};

class SampleMerger {
 public:
  SampleMerger(MemoryBudget& memory, SampleImage& samples) : memory_(memory), samples_(samples) {}

  // For a frame that is the whole picture: gives each component a plane, and makes it the target.
  // `rows.expected` is the most rows that are wanted.
  Status define_planes(const FrameDecoder& frame, RowPlan rows);
  // Cuts the target's planes down to the height that the frame has now.
  void crop_planes(const FrameHeader& frame);
  // After define_planes(): gives them that height, which may be greater.
  void resize_planes(const FrameHeader& frame);

  // A row of MCUs of a sequential scan.
  Status merge_row(FrameDecoder& frame, uint32_t row);
  // All of a progressive frame.
  Status merge_frame(FrameDecoder& frame);

  MergeTarget target;

 private:
  Status merge_blocks(FrameDecoder& frame, uint32_t component, uint32_t block_row,
                      const Rect& area);
  Status merge_line(const FrameDecoder& frame, uint32_t component, const Rect& area, uint32_t line,
                    const uint16_t* values);

  MemoryBudget& memory_;
  SampleImage& samples_;
  Buffer<int16_t> block_samples_;
};

}  // namespace stillcodec::jpeg
