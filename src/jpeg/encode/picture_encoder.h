// Codes a picture or a tile as one frame or one hierarchical sequence, from bands of its pixels.
// A frame of one scan that needs no look ahead leaves band by band. Others wait for their last.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "jpeg/encode/frame/frame_builder.h"
#include "jpeg/encode/frame/frame_writer.h"
#include "jpeg/encode/plan/refinement.h"

namespace stillcodec::jpeg::encode {

class PictureEncoder {
 public:
  PictureEncoder(const Plan& plan, MemoryBudget& memory, ByteWriter& out);

  // Writes to `out` the tables that every picture will need. They are then left out.
  void share_tables(ByteWriter& out);

  Status begin(Size size, const FramePlace& place = {});
  // The next band_height() rows. Planar input always passes the start of its planes.
  Status write_band(const uint8_t* pixels, size_t stride);
  // After the last band: as in FormatEncoder.
  Result<bool> finish_part();
  Status finish();

 private:
  Status write_held_frames();

  const Plan& plan_;
  MemoryBudget& memory_;
  ByteWriter& out_;
  FrameData frame_;
  FramePlace place_;
  LocalRefinement refinement_;
  Script refined_script_;
  std::unique_ptr<FrameBuilder> builder_;
  FrameWriter writer_;
  bool single_pass_;
  uint32_t bands_taken_ = 0;
  uint32_t bands_finished_ = 0;
  bool is_held_ = false;  // Nothing of the frame has been written.
};

}  // namespace stillcodec::jpeg::encode
