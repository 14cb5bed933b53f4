// Writes frames and their scans, with whichever tables the decoder does not have yet.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "base/byte_writer.h"
#include "jpeg/encode/frame/frame_data.h"
#include "jpeg/encode/options.h"
#include "jpeg/encode/scan/huffman_coder.h"
#include "jpeg/encode/scan/mcu_source.h"

namespace stillcodec::jpeg::encode {

class FrameWriter {
 public:
  FrameWriter(const CodingOptions& options, MemoryBudget& memory, ByteWriter& out)
      : options_(options), memory_(memory), out_(out) {}

  // Whether its scans need the whole frame before they start.
  [[nodiscard]] bool optimizes(const FrameData& frame) const;

  // Writes to `out` the tables that do not depend on the frame's data. They are then left out.
  void share_tables(const FrameData& frame, std::span<const Scan> scans, ByteWriter& out);
  // Forgets all but the shared tables, so that a tile can be decoded without the earlier ones.
  void start_tile();

  Status write_frame(const FrameData& frame, std::span<const Scan> scans);
  // The same in parts: after queue_frame(), call write_part() until it returns false.
  Status queue_frame(const FrameData& frame, std::span<const Scan> scans);
  Result<bool> write_part();

  // For a frame of one scan with fixed tables, whose rows are still arriving.
  void begin_frame(const FrameData& frame);
  Status begin_scan(const FrameData& frame, const Scan& scan);
  void encode_rows(uint32_t end);  // Of MCUs. The last ends the scan.

 private:
  // All that the fixed tables depend on. It can differ between the tiles of a composite image.
  struct FixedKey {
    uint8_t marker = 0;
    uint8_t precision = 0;
    bool has_scales = false;

    bool operator==(const FixedKey&) const = default;
  };

  [[nodiscard]] bool searches(const FrameData& frame, std::span<const Scan> scans) const;
  void put_quantization(const FrameData& frame, ByteWriter& out);
  void put_huffman(const HuffmanEntry& entry, ByteWriter& out);
  void put_conditioning(const ScanParameters& scan);
  Status choose_restart_interval(const Scan& scan, bool lossless);
  // A scan with optimized tables is coded twice: to count its symbols, and then to write them.
  Status begin_counting(const ScanParameters& scan);
  Status begin_writing(const FrameData& frame, const Scan& scan);
  Status start_huffman(const FrameData& frame, const ScanParameters& scan);
  const HuffmanSpec& fixed_spec(const FrameData& frame, size_t table_class, size_t slot);

  const CodingOptions& options_;
  MemoryBudget& memory_;
  ByteWriter& out_;

  Tables shared_;
  Tables in_force_;
  uint32_t restart_interval_ = 0;
  HuffmanSlots<std::optional<HuffmanSpec>> fixed_;  // For frames of `fixed_key_`.
  FixedKey fixed_key_;

  const FrameData* queued_frame_ = nullptr;
  std::span<const Scan> queued_scans_;  // The first is under way.
  Buffer<Scan> found_scans_;

  McuSource source_;
  std::unique_ptr<ScanCoder> coder_;
  StuffedBitWriter bits_{out_};
  HuffmanSlots<SymbolCounts> counts_{};
  HuffmanSlots<HuffmanCodes> codes_{};
  uint32_t next_row_ = 0;
  bool counting_ = false;
};

}  // namespace stillcodec::jpeg::encode
