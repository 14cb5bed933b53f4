// JPEG pages as in TIFF Technical Note 2: one strip, or tiles with their reduced copies.
#include "jpeg/encode/perceptual/model.h"
#include "jpeg/syntax/frame_header.h"
#include "tiff/encode/encoder.h"
#include "tiff/encode/tile_cutter.h"

namespace stillcodec::tiff {
namespace {

class JpegEncoder final : public FormatEncoder, private TileSink {
 public:
  JpegEncoder(const Job& job, const jpeg::encode::EncodeOptions& options)
      : page_(job.layout.size, job.options, job.memory, job.out, job.file_order),
        chunk_layout_(job.layout),
        options_(options),
        memory_(job.memory),
        stream_(job.memory),
        tables_(job.memory) {
    coding_.compression = Compression::jpeg;
    coding_.rows_per_strip = job.layout.size.height;
  }

  Status start(Size tile) {
    if (tile.area() != 0) {
      if ((tile.width | tile.height) % 16 != 0)
        return bad_argument("the sides of a TIFF tile must be multiples of 16");
      if (!chunk_layout_.planes.empty())
        return bad_argument("a tiled TIFF cannot be made of planes");
      chunk_layout_.size = tile;
      // The directory states one sampling for all the tiles.
      options_.chroma_detail = jpeg::encode::kTypicalChromaDetail;
    }
    // This checks the options, also where tiles will each have an encoder of their own.
    STILLCODEC_TRY(jpeg::encode::create_encoder(chunk_layout_, options_, memory_, stream_, chunk_));
    if (options_.abbreviated) {
      STILLCODEC_TRY(jpeg::encode::write_table_stream(chunk_layout_, options_, memory_, tables_));
      coding_.jpeg_tables = tables_.pending();
    }
    if (tile.area() == 0) return {};
    const PixelFormat format{chunk_layout_.channels, chunk_layout_.bit_depth};
    STILLCODEC_TRY(create<TileCutter>(cutter_, page_, tile, format, static_cast<TileSink&>(*this)));
    return cutter_->start(memory_);
  }

  Status write_rows(Bytes rows, uint32_t count) override {
    if (!cutter_) {
      STILLCODEC_TRY(chunk_->write_rows(rows, count));
      return pass_on();
    }
    for (size_t y = 0; y < count; ++y) {
      STILLCODEC_TRY(
          cutter_->write_row(rows.subspan(y * (rows.size() / count), rows.size() / count)));
    }
    return {};
  }

  Status finish() override {
    if (!cutter_) STILLCODEC_TRY(end_chunk(0));
    return page_.finish(coding_);
  }

 private:
  Status write_tile(uint32_t level, Bytes pixels) override {
    stream_.drain();
    STILLCODEC_TRY(jpeg::encode::create_encoder(chunk_layout_, options_, memory_, stream_, chunk_));
    STILLCODEC_TRY(chunk_->write_rows(pixels, chunk_layout_.size.height));
    return end_chunk(level);
  }

  Status end_chunk(uint32_t level) {
    STILLCODEC_TRY(chunk_->finish());
    STILLCODEC_TRY(pass_on());
    return page_.end_chunk(level);
  }

  // The start of the first stream waits until its frame header has been seen.
  Status pass_on() {
    STILLCODEC_TRY(stream_.status());
    if (!is_described_) STILLCODEC_TRY(describe());
    if (!is_described_) return {};
    page_.data().put(stream_.pending());
    stream_.drain();
    return {};
  }

  Status describe() {
    for (const jpeg::Segment& segment : jpeg::SegmentReader(stream_.pending())) {
      if (!jpeg::is_sof(segment.marker)) continue;
      jpeg::FrameHeader frame;
      STILLCODEC_TRY(jpeg::read_frame_header(segment, frame));
      coding_.samples = frame.component_count;
      coding_.bits = frame.precision;
      coding_.subsampling = frame.component[0].sampling;
      coding_.photometric = coding_.samples == 1                      ? Photometric::black_is_zero
                            : coding_.samples == 4                    ? Photometric::cmyk
                            : options_.color_space == ColorSpace::rgb ? Photometric::rgb
                                                                      : Photometric::ycbcr;
      is_described_ = true;
      break;
    }
    return {};
  }

  Page page_;
  PixelLayout chunk_layout_;
  jpeg::encode::EncodeOptions options_;
  MemoryBudget& memory_;
  ByteWriter stream_;
  ByteWriter tables_;
  Coding coding_;
  bool is_described_ = false;
  std::unique_ptr<FormatEncoder> chunk_;
  std::unique_ptr<TileCutter> cutter_;
};

}  // namespace

Status create_jpeg_encoder(const Job& job, const jpeg::encode::EncodeOptions& options,
                           std::unique_ptr<FormatEncoder>& encoder) {
  STILLCODEC_TRY(create<JpegEncoder>(encoder, job, options));
  return static_cast<JpegEncoder&>(*encoder).start(job.options.tile_size);
}

}  // namespace stillcodec::tiff
