// The chunks whose coding knows nothing of pictures: it gives bytes, which are then cut into rows.
#include <algorithm>

#include "dsp/bilevel/bits.h"
#include "tiff/decode/chunk_decoder.h"
#include "tiff/decode/lzw.h"
#include "tiff/decode/unpack.h"

namespace stillcodec::tiff {
namespace {

// Rows that need no unpacking go on in batches that stay in the cache.
constexpr size_t kBatchBytes = 1 << 16;

class SampleDecoder final : public ChunkDecoder {
 public:
  SampleDecoder(DecodeContext& context, const Layout& layout, Inflate inflate)
      : context_(context), layout_(layout), inflate_(inflate) {
    format.colors = layout.is_bilevel() ? RowFormat::Colors::packed : RowFormat::Colors::stored;
    format.pixel = {layout.samples, layout.bits};
  }

  Status decode(const Chunk& chunk, RowSink& sink) override;

 private:
  // The bytes of a chunk come in lines, each of which holds one row or, if subsampled, several.
  struct Lines {
    uint64_t bytes = 0;
    Sampling block;
  };

  [[nodiscard]] Lines lines_of(uint32_t plane) const;
  Result<Expansion> expand(Bytes coded, uint64_t length);
  Status write_in_place(uint8_t* first, const Lines& lines, uint32_t count, RowSink& sink) const;
  Status write_unpacked(uint8_t* line, const Lines& lines, uint32_t y, RowSink& sink);

  DecodeContext& context_;
  const Layout& layout_;
  Inflate inflate_;
  std::unique_ptr<Lzw> lzw_;
  Buffer<uint8_t> mirrored_;
  Buffer<uint8_t> expanded_;
  Buffer<uint8_t> row_;
};

SampleDecoder::Lines SampleDecoder::lines_of(uint32_t plane) const {
  const Sampling block = layout_.ycbcr.subsampling;
  const uint64_t width = layout_.chunk.width;
  if (layout_.photometric != Photometric::ycbcr || block == Sampling{} ||
      (layout_.is_planar && plane == 0)) {
    return {(width * layout_.samples_in_chunk() * layout_.bits + 7) / 8, {}};
  }
  const uint64_t blocks = ceil_div(layout_.chunk.width, block.horizontal);
  return {blocks * (layout_.is_planar ? 1 : block.horizontal * block.vertical + 2), block};
}

Result<Expansion> SampleDecoder::expand(Bytes coded, uint64_t length) {
  if (layout_.lsb_first) {
    STILLCODEC_TRY(mirrored_.resize_uninitialized(context_.file_memory,
                                                  uint64_t{coded.size()} + Lzw::kPadding));
    bilevel::mirror_bytes(coded.data(), coded.size(), 0, mirrored_.data());
    coded = mirrored_.span().first(coded.size());
  }
  if (layout_.compression == Compression::none) length = std::min<uint64_t>(length, coded.size());
  STILLCODEC_TRY(expanded_.resize_uninitialized(context_.memory, length + Lzw::kPadding));
  const std::span<uint8_t> out = expanded_.span().first(static_cast<size_t>(length));
  switch (layout_.compression) {
    case Compression::none:
      std::memcpy(out.data(), coded.data(), out.size());
      return Expansion{out.size()};
    case Compression::packbits:
      return expand_packbits(coded, out);
    case Compression::lzw:
      if (!lzw_) STILLCODEC_TRY(create<Lzw>(lzw_));
      return lzw_->expand(coded, out);
    default:
      return inflate_(coded, out);
  }
}

Status SampleDecoder::decode(const Chunk& chunk, RowSink& sink) {
  const Lines lines = lines_of(chunk.plane);
  const uint32_t rows_in_line = lines.block.vertical;
  STILLCODEC_ASSIGN(const Expansion expansion,
                    expand(chunk.bytes, lines.bytes * ceil_div(chunk.bottom, rows_in_line)));
  const auto bottom = static_cast<uint32_t>(
      std::min<uint64_t>(chunk.bottom, expansion.length / lines.bytes * rows_in_line));
  const auto line_at = [&](uint32_t y) {
    return &expanded_[static_cast<size_t>(y / rows_in_line * lines.bytes)];
  };

  const bool is_whole_bytes = layout_.bits % 8 == 0 || layout_.is_bilevel();
  if (is_whole_bytes && lines.block == Sampling{}) {
    const auto batch = static_cast<uint32_t>(kBatchBytes / lines.bytes + 1);
    for (uint32_t y = chunk.top; y < bottom; y += batch) {
      STILLCODEC_TRY(write_in_place(line_at(y), lines, std::min(batch, bottom - y), sink));
    }
  } else {
    for (uint32_t y = chunk.top; y < bottom; ++y) {
      STILLCODEC_TRY(write_unpacked(line_at(y), lines, y % rows_in_line, sink));
    }
  }
  return expansion.is_damaged
             ? malformed(0, "its {} data is damaged",
                         layout_.compression == Compression::lzw ? "LZW" : "Deflate")
             : Status();
}

Status SampleDecoder::write_in_place(uint8_t* first, const Lines& lines, uint32_t count,
                                     RowSink& sink) const {
  const auto stride = static_cast<size_t>(lines.bytes);
  const size_t samples = size_t{layout_.chunk.width} * layout_.samples_in_chunk();
  if (layout_.bits == 16 && layout_.header.big_endian) swap_bytes(first, samples * count);
  for (uint32_t y = 0; y < count && layout_.predicts; ++y) {
    undo_prediction(first + y * stride, samples, layout_.samples_in_chunk(), layout_.bits);
  }
  return sink.write({first, stride, count});
}

Status SampleDecoder::write_unpacked(uint8_t* line, const Lines& lines, uint32_t y, RowSink& sink) {
  const uint32_t width = layout_.chunk.width;
  const uint32_t channels = layout_.samples_in_chunk();
  STILLCODEC_TRY(row_.resize_uninitialized(context_.memory, uint64_t{width} * channels * 2));
  if (lines.block == Sampling{}) {
    unpack_bits(line, size_t{width} * channels, layout_.bits, row_.data());
    if (layout_.predicts)
      undo_prediction(row_.data(), size_t{width} * channels, channels, layout_.bits);
  } else if (layout_.is_planar) {
    for (uint32_t x = 0; x < width; ++x) row_[x] = line[x / lines.block.horizontal];
  } else {
    spread_blocks(line, lines.block, y, width, row_.data());
  }
  return sink.write({row_.data(), row_.size(), 1});
}

}  // namespace

Status create_sample_decoder(DecodeContext& context, const Layout& layout, Inflate inflate,
                             std::unique_ptr<ChunkDecoder>& decoder) {
  const Compression compression = layout.compression;
  if (inflate == nullptr &&
      (compression == Compression::deflate || compression == Compression::old_deflate)) {
    return unsupported(layout.offset,
                       "the TIFF page is in Deflate, and no inflate function has been loaded");
  }
  const bool is_subsampled =
      layout.photometric == Photometric::ycbcr && layout.ycbcr.subsampling != Sampling{};
  if (layout.predicts && (is_subsampled || layout.is_bilevel())) {
    return unsupported(layout.offset, "the TIFF page has a predictor for {} samples",
                       is_subsampled ? "subsampled" : "bi-level");
  }
  return create<SampleDecoder>(decoder, context, layout, inflate);
}

}  // namespace stillcodec::tiff
