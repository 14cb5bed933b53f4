// The chunks that are pictures in their own right: each is a JPEG, fax or JBIG stream, and gets a
// decoder of that format to itself.
#include <algorithm>
#include <bit>

#include "dsp/bilevel/bits.h"
#include "fax/decoder.h"
#include "jbig/decode/decoder.h"
#include "jpeg/decode/decoder.h"
#include "tiff/decode/chunk_decoder.h"
#include "tiff/decode/unpack.h"
#include "tiff/syntax/jbig_height.h"

namespace stillcodec::tiff {
namespace {

// Passes on the wanted rows of a stream, if they are what the directory has announced.
class RowTap final : public PixelSink {
 public:
  RowTap(uint32_t width, PixelFormat format, uint32_t count, RowSink& target)
      : width_(width), format_(format), count_(count), target_(target) {}

  Status configure(const PixelLayout& layout) override {
    width_given_ = layout.size.width;
    if (layout.size.width >= width_ && PixelFormat{layout.channels, layout.bit_depth} == format_)
      return {};
    return malformed(0, "it is {} pixels wide with {} samples of {} bits, unlike its directory",
                     layout.size.width, layout.channels, layout.bit_depth);
  }

  Status write(const PixelBand& band) override {
    const uint32_t bottom = std::min(band.rect.bottom(), count_);
    if (band.rect.width != width_given_ || band.rect.y > next_ || bottom <= next_) return {};
    const uint32_t top = std::exchange(next_, bottom);
    failure =
        target_.write({band.data + (top - band.rect.y) * band.stride, band.stride, bottom - top});
    return failure.clone();
  }

  // Of the target, which the stream's decoder might take for damage.
  Status failure;

 private:
  uint32_t width_;
  uint32_t width_given_ = 0;
  PixelFormat format_;
  uint32_t count_;
  uint32_t next_ = 0;
  RowSink& target_;
};

// Bits of a palette, or of one of several planes, go on as one in each byte.
class BitSpreader final : public RowSink {
 public:
  BitSpreader(std::span<uint8_t> row, RowSink& target) : row_(row), target_(target) {}

  Status write(const Rows& rows) override {
    for (uint32_t y = 0; y < rows.count; ++y) {
      unpack_bits(rows.data + y * rows.stride, row_.size(), 1, row_.data());
      STILLCODEC_TRY(target_.write({row_.data(), row_.size(), 1}));
    }
    return {};
  }

 private:
  std::span<uint8_t> row_;
  RowSink& target_;
};

class StreamDecoder : public ChunkDecoder {
 public:
  StreamDecoder(DecodeContext& context, const Layout& layout) : context_(context), layout_(layout) {
    options_.output = Output::native;
    options_.idct = context.options.idct;
    options_.quirks = context.options.quirks;
    options_.limits = context.options.limits;
    // A stream may be padded, but must not cost many times what its directory has announced.
    const uint64_t pixels = 4 * Size{layout.chunk.width + 32, layout.chunk.height + 32}.area();
    options_.limits.max_pixels = pixels;
    options_.limits.max_samples = std::min(
        options_.limits.max_samples, 16 * std::min<uint64_t>(pixels, UINT32_MAX) * layout.samples);
  }

 protected:
  virtual Status open(const Chunk& chunk, DecodeContext& inner,
                      std::unique_ptr<FormatDecoder>& decoder) = 0;

  Status run(const Chunk& chunk, Bytes stream, PixelFormat pixel, RowSink& sink) {
    const uint32_t width = ceil_div(layout_.chunk.width, 1U << format.scale_shift);
    const Rect wanted = Rect::between(0, chunk.top, width, chunk.bottom);
    options_.region = wanted.height < chunk.height ? std::optional(wanted) : std::nullopt;
    options_.limits.max_memory = context_.memory.left();
    RowTap tap(width, pixel, wanted.height, sink);
    DecodeContext inner(options_, tap);
    const Status status = feed(chunk, stream, inner);
    STILLCODEC_TRY(std::move(tap.failure));
    // A wrong argument can only be one that the stream does not fit.
    if (!status.ok() && status.problem().code != ErrorCode::argument) return status.clone();
    const Problem* fault = status.ok() ? inner.diagnostics.first_loss() : &status.problem();
    return fault != nullptr ? malformed(0, "{}", fault->text.data()) : Status();
  }

  DecodeContext& context_;
  const Layout& layout_;
  stillcodec::DecodeOptions options_;

 private:
  Status feed(const Chunk& chunk, Bytes stream, DecodeContext& inner) {
    std::unique_ptr<FormatDecoder> decoder;
    STILLCODEC_TRY(open(chunk, inner, decoder));
    InputWindow input(context_.file_memory);
    STILLCODEC_TRY(input.append(stream));
    input.close();
    for (Progress progress = Progress::stage_done; progress != Progress::finished;) {
      STILLCODEC_ASSIGN(progress, decoder->advance(input));
    }
    return decoder->render();
  }
};

class BilevelDecoder : public StreamDecoder {
 public:
  BilevelDecoder(DecodeContext& context, const Layout& layout) : StreamDecoder(context, layout) {
    format.colors = layout.is_bilevel() ? RowFormat::Colors::packed : RowFormat::Colors::stored;
    format.pixel = {layout.samples, 1};
  }

 protected:
  Status run_bits(const Chunk& chunk, Bytes stream, RowSink& sink) {
    if (layout_.is_bilevel()) return run(chunk, stream, {1, 1}, sink);
    STILLCODEC_TRY(row_.resize_uninitialized(context_.memory, layout_.chunk.width));
    BitSpreader spreader(row_.span(), sink);
    return run(chunk, stream, {1, 1}, spreader);
  }

 private:
  Buffer<uint8_t> row_;
};

class FaxDecoder final : public BilevelDecoder {
 public:
  using BilevelDecoder::BilevelDecoder;
  Status decode(const Chunk& chunk, RowSink& sink) override {
    return run_bits(chunk, chunk.bytes, sink);
  }

 private:
  // Whether Group 3 has EOLs and fill bits is left to the decoder, as the tags may be untrue.
  Status open(const Chunk& chunk, DecodeContext& inner,
              std::unique_ptr<FormatDecoder>& decoder) override {
    const Compression compression = layout_.compression;
    fax::Options options;
    options.scheme = compression == Compression::group4 ? fax::Scheme::mmr : fax::Scheme::mh;
    if (compression == Compression::group3 && (layout_.t4_options & kTwoDimensional) != 0) {
      options.scheme = fax::Scheme::mr;
    }
    if (compression == Compression::modified_huffman) {
      options.end_of_line = false;
      options.byte_aligned = true;
    }
    options.lsb_first = layout_.lsb_first;
    options.width = layout_.chunk.width;
    options.height = chunk.height;
    return create<fax::Decoder>(decoder, inner, options);
  }
};

class JbigDecoder final : public BilevelDecoder {
 public:
  using BilevelDecoder::BilevelDecoder;

  Status decode(const Chunk& chunk, RowSink& sink) override {
    stream_.clear();
    STILLCODEC_TRY(stream_.append(context_.file_memory, chunk.bytes));
    if (has_reversed_bits(chunk.bytes))
      bilevel::mirror_bytes(stream_.data(), stream_.size(), 0, stream_.data());
    if (!layout_.is_tiled) limit_jbig_height(stream_.span(), chunk.height);
    return run_bits(chunk, stream_.span(), sink);
  }

 private:
  Status open(const Chunk& /*chunk*/, DecodeContext& inner,
              std::unique_ptr<FormatDecoder>& decoder) override {
    return create<jbig::Decoder>(decoder, inner);
  }

  Buffer<uint8_t> stream_;
};

class JpegDecoder final : public StreamDecoder {
 public:
  JpegDecoder(DecodeContext& context, const Layout& layout, uint32_t scale_shift)
      : StreamDecoder(context, layout), stream_(context.file_memory) {
    // The reduced chunks must still lie on a grid.
    const Size grid = layout.grid();
    const uint32_t sides =
        (grid.width > 1 ? layout.chunk.width : 0) | (grid.height > 1 ? layout.chunk.height : 0);
    const uint32_t most =
        options_.idct == Idct::libjpeg ? std::countr_zero(sides | 1U << jpeg::kMaxDctShift) : 0;
    options_.scale_shift = format.scale_shift =
        layout.photometric == Photometric::palette ? 0 : std::min(scale_shift, most);
    choose_colors();
  }

  Status decode(const Chunk& chunk, RowSink& sink) override {
    const PixelFormat pixel{layout_.is_planar ? 1 : format.pixel.channels, format.pixel.bit_depth};
    if (layout_.compression != Compression::old_jpeg) return run(chunk, chunk.bytes, pixel, sink);
    const uint32_t rows_above = chunk.index % layout_.grid().height * layout_.chunk.height;
    Size size = layout_.chunk;
    if (!layout_.is_tiled) size.height = std::min(size.height, layout_.size.height - rows_above);
    stream_.drain();
    layout_.old_jpeg.write_stream(chunk.bytes, chunk.offset, size, chunk.plane,
                                  layout_.samples_in_chunk(), stream_);
    STILLCODEC_TRY(stream_.status());
    return run(chunk, stream_.pending(), pixel, sink);
  }

 private:
  // The directory overrides the stream. RGB and CMYK are asked for to get the samples as they are.
  void choose_colors() {
    const uint32_t samples = layout_.samples_in_chunk();
    const Output output = context_.options.output;
    const bool converts = samples == 3 && layout_.photometric == Photometric::ycbcr &&
                          layout_.ycbcr.is_that_of_jfif() && output != Output::planes;
    options_.color_space = converts       ? ColorSpace::ycbcr
                           : samples == 1 ? ColorSpace::gray
                           : samples == 3 ? ColorSpace::rgb
                           : samples == 4 ? ColorSpace::cmyk
                                          : ColorSpace::unknown;
    format.colors = converts ? RowFormat::Colors::rgb : RowFormat::Colors::stored;
    format.pixel = {layout_.samples, layout_.bits};
    const bool is_plain =
        converts || (samples == 3 && layout_.photometric == Photometric::rgb) ||
        (layout_.samples == 1 && layout_.photometric == Photometric::black_is_zero);
    if (output == Output::rgba && is_plain) {
      options_.output = Output::rgba;
      format.colors = RowFormat::Colors::rgba;
      format.pixel = kRgba;
    }
  }

  Status open(const Chunk& /*chunk*/, DecodeContext& inner,
              std::unique_ptr<FormatDecoder>& decoder) override {
    STILLCODEC_TRY(create<jpeg::Decoder>(decoder, inner));
    auto& made = static_cast<jpeg::Decoder&>(*decoder);
    made.share_lookups(lookups_);
    // Tables that are no stream at all do not matter to a chunk that has its own.
    if (!starts_with(layout_.jpeg_tables.span(), "\xFF\xD8")) return {};
    return made.read_tables(layout_.jpeg_tables.span());
  }

  ByteWriter stream_;
  jpeg::Lookups lookups_;
};

}  // namespace

Status create_stream_decoder(DecodeContext& context, const Layout& layout, uint32_t scale_shift,
                             std::unique_ptr<ChunkDecoder>& decoder) {
  if (is_jpeg(layout.compression))
    return create<JpegDecoder>(decoder, context, layout, scale_shift);
  if (is_jbig(layout.compression)) return create<JbigDecoder>(decoder, context, layout);
  return create<FaxDecoder>(decoder, context, layout);
}

}  // namespace stillcodec::tiff
