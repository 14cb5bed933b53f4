// Decodes the chunks of one directory that `region` and `scale` need, a row of them at a time.
#pragma once

#include <memory>

#include "base/format_decoder.h"
#include "tiff/decode/chunk_source.h"
#include "tiff/decode/page_writer.h"

namespace stillcodec::tiff {

class PageDecoder final : private RowSink {
 public:
  // `layout` is the page's own, or that of a copy which has been halved `copy_shift` times.
  PageDecoder(DecodeContext& context, const Layout& layout, uint32_t copy_shift)
      : context_(context), layout_(layout), copy_shift_(copy_shift) {}

  // ImageInfo describes the page.
  Status start(Inflate inflate);
  // A row of tiles is a stage.
  Result<Progress> advance(ChunkSource& source);
  Status render() { return writer_->flush(); }
  [[nodiscard]] Stage stage() const;

 private:
  Result<PageWriter::Geometry> plan();
  Status decode(Chunk& chunk, const CodedChunk& coded);
  Status charge(const CodedChunk& coded);
  Status report(const Chunk& chunk, const CodedChunk& coded, const Status& outcome);
  Status fill(const Chunk& chunk, bool is_sparse);
  // For the rows of the chunk being decoded.
  Status write(const Rows& rows) override;

  DecodeContext& context_;
  const Layout& layout_;
  uint32_t copy_shift_;
  std::unique_ptr<ChunkDecoder> decoder_;
  std::unique_ptr<PageWriter> writer_;

  // As the chunk decoder gives them.
  Size picture_;
  Size chunk_size_;
  Rect source_;
  // The chunks under `source_`, and the one that is next.
  Rect chunks_;
  uint32_t row_ = 0;
  uint32_t column_ = 0;
  uint32_t plane_ = 0;
  uint32_t rows_written_ = 0;  // Of that chunk.

  // Chunks that lie side by side or in planes are put together here. It is empty if there are none.
  Buffer<uint8_t> band_;
  size_t band_stride_ = 0;
  Buffer<uint8_t> blank_row_;
  Status writer_failure_;

  uint64_t bytes_left_ = 0;
  uint64_t furthest_byte_ = 0;
  bool has_pixels_ = false;
  Status first_fault_;
  CodedChunk::State last_state_ = CodedChunk::State::whole;  // Of the last one to give a warning.
};

}  // namespace stillcodec::tiff
