// The JPEG of TIFF 6.0 section 22. Its chunks are bare restart intervals. What a JPEG header would
// say lies either in a stream of its own or in tags, and writers disagree on the details.
#pragma once

#include <array>
#include <cstdint>

#include "base/byte_writer.h"
#include "base/image_info.h"
#include "jpeg/syntax/markers.h"
#include "tiff/syntax/directory.h"

namespace stillcodec::tiff {

class OldJpeg {
 public:
  // What the ordinary tags say.
  struct Outline {
    uint32_t samples;
    uint32_t bits;
    Sampling subsampling;
    Field offsets;
  };

  Status read(const Directory& directory, const Outline& outline, MemoryBudget& memory);

  // Where the coded data starts if the header was in a stream, and otherwise 0.
  [[nodiscard]] uint64_t data_offset() const { return header_.offset + header_.length; }

  // Makes a whole JPEG stream of the chunk that lies at `offset`. It holds `count` components.
  void write_stream(Bytes chunk, uint64_t offset, Size size, uint32_t first_component,
                    uint32_t count, ByteWriter& out) const;

 private:
  struct Component {
    Sampling sampling;
    uint8_t quantization_table = 0;
    uint8_t huffman_tables = 0;  // Td and Ta.
  };

  Status read_stream(File& file, uint64_t offset, MemoryBudget& memory);
  Status read_tags(const Directory& directory, uint32_t samples, MemoryBudget& memory);
  Status add_table(uint8_t marker, uint32_t slot, Bytes table, MemoryBudget& memory);

  Buffer<uint8_t> tables_;  // Whole segments.
  Range header_;
  uint8_t frame_marker_ = jpeg::kSof0 + 1;
  uint8_t precision_ = 8;
  uint32_t restart_interval_ = 0;
  std::array<Component, 4> components_{};
  std::array<uint8_t, 3> scan_parameters_{0, 63, 0};  // Ss, Se, and Ah with Al.
};

}  // namespace stillcodec::tiff
