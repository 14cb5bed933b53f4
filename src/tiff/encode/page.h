// A page that is being written: its coded chunks, and then the directories that go before them.
#pragma once

#include <array>

#include "base/byte_writer.h"
#include "jpeg/encode/encoder.h"
#include "tiff/encode/directory_writer.h"
#include "tiff/encode/options.h"

namespace stillcodec::tiff {

using jpeg::encode::Piece;

// What a directory says of the way that its chunks are coded.
struct Coding {
  Compression compression = Compression::none;
  Photometric photometric = Photometric::white_is_zero;
  uint32_t samples = 1;
  uint32_t bits = 1;
  bool has_alpha = false;
  Sampling subsampling;
  bool lsb_first = false;
  uint32_t t4_options = 0;
  uint32_t rows_per_strip = 0;
  Bytes jpeg_tables;
};

class Page {
 public:
  static constexpr uint32_t kMostLevels = 32;

  // Given `file_order`, chunks go to `out` as they come, and the directories follow them. It then
  // lists the pieces to put together. Without it the chunks are held.
  Page(Size size, const EncodeOptions& options, MemoryBudget& memory, ByteWriter& out,
       Buffer<Piece>* file_order);

  [[nodiscard]] uint32_t levels() const { return levels_; }
  [[nodiscard]] Size size_of(uint32_t level) const {
    return {ceil_div(size_.width, 1U << level), ceil_div(size_.height, 1U << level)};
  }

  // What is written here belongs to the chunk that end_chunk() then ends.
  [[nodiscard]] ByteWriter& data() { return file_order_ != nullptr ? out_ : held_; }
  Status end_chunk(uint32_t level);
  Status finish(const Coding& coding);

 private:
  Status write_front(const Coding& coding, const Header& header, uint64_t data_offset,
                     ByteWriter& out);
  void add_layout(const Coding& coding, uint32_t level, uint64_t data_offset, const Header& header,
                  DirectoryWriter& fields) const;
  void add_chunks(uint32_t level, Tag tag, uint64_t data_offset, const Header& header,
                  DirectoryWriter& fields) const;
  void add_colors(const Coding& coding, uint32_t level, DirectoryWriter& fields) const;
  [[nodiscard]] uint64_t bytes_from(uint32_t level) const;

  Size size_;
  EncodeOptions options_;
  MemoryBudget& memory_;
  ByteWriter& out_;
  Buffer<Piece>* file_order_;
  ByteWriter held_;
  uint32_t levels_ = 1;
  uint64_t chunk_start_;
  std::array<Buffer<Piece>, kMostLevels> chunks_;
};

}  // namespace stillcodec::tiff
