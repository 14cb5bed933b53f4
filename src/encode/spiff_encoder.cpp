#include "encode/spiff_encoder.h"

#include <algorithm>

#include "jpeg/encode/plan/plan.h"
#include "spiff/raw_encoder.h"
#include "wrap/spiff_container.h"

namespace stillcodec {
namespace {

using spiff::Compression;

Result<Compression> fax_compression(const fax::Options& options) {
  const bool mmr = options.scheme == fax::Scheme::mmr;
  if (options.lsb_first || options.end_of_line.value_or(!mmr) == mmr ||
      (mmr && options.byte_aligned)) {
    return bad_argument("container 'spiff' cannot state fax.lsbFirst, endOfLine or byteAligned");
  }
  return mmr                                 ? Compression::mmr
         : options.scheme == fax::Scheme::mr ? Compression::mr
                                             : Compression::mh;
}

ColorSpace raw_color_space(const PixelLayout& layout, const SpiffOptions& options) {
  if (options.color_space) return *options.color_space;
  if (layout.channels == 1) return layout.bit_depth == 1 ? ColorSpace::bilevel : ColorSpace::gray;
  return layout.channels == 3 || layout.channels == 4 ? ColorSpace::rgb : ColorSpace::unknown;
}

Result<spiff::Header> describe(const PixelLayout& layout, const EncodeOptions& options) {
  spiff::Header header;
  header.size = layout.size;
  header.bit_depth = static_cast<uint8_t>(layout.bit_depth);
  ColorSpace space = ColorSpace::bilevel;
  if (options.format == Format::jpeg) {
    space = jpeg::encode::color_space_of(layout, options.jpeg);
  } else if (options.format == Format::raw) {
    header.compression = Compression::none;
    space = raw_color_space(layout, *options.spiff);
    const uint32_t count = component_count(space);
    const bool drops_alpha = count == 3 && layout.channels == 4;
    if (!layout.planes.empty() || (count != 0 && count != layout.channels && !drops_alpha)) {
      return bad_argument(
          "format 'raw' needs interleaved data with the channels of its colour space");
    }
  } else if (options.format == Format::jbig) {
    header.compression = Compression::jbig;
    header.bit_depth = static_cast<uint8_t>(options.jbig.planes);
    if (header.bit_depth > 1) space = ColorSpace::gray;
  } else {
    STILLCODEC_ASSIGN(header.compression, fax_compression(options.fax));
    header.bit_depth = 1;
    if (options.fax.inverted) space = ColorSpace::bilevel_inverted;
  }
  header.color_space = spiff::code_of(space);
  header.components =
      static_cast<uint8_t>(space == ColorSpace::unknown ? layout.channels : component_count(space));
  return header;
}

// The directory comes first and may depend on all of the image data, which therefore waits here,
// unless the caller will put the pieces of the file in order.
class SpiffEncoder final : public FormatEncoder {
 public:
  SpiffEncoder(const SpiffOptions& options, MemoryBudget& memory, ByteWriter& out)
      : options_(options), memory_(memory), out_(out), stream_(memory) {}

  Status start(const PixelLayout& layout, EncodeOptions options, Buffer<Piece>* file_order) {
    STILLCODEC_ASSIGN(header_, describe(layout, options));
    const bool needs_stream = options_.profile != spiff::Profile::none ||
                              spiff::has_entry(options_.entries, spiff::kScanIndex);
    if (options.format == Format::jpeg && options.jpeg.tiling && !needs_stream) {
      pieces_ = file_order;
    }
    options.spiff.reset();
    STILLCODEC_TRY(options.format == Format::raw
                       ? create<spiff::RawEncoder>(inner_, layout, header_.components, stream_)
                       : create_file_encoder(layout, options, memory_,
                                             pieces_ != nullptr ? out_ : stream_, inner_, pieces_));

    // What is wrong with the options should show before the work is done.
    SpiffOptions early = options_;
    early.profile = spiff::Profile::none;
    return SpiffFrame(memory_).plan(header_, early, {}, {}, 0);
  }

  Status write_rows(Bytes rows, uint32_t count) override {
    rows_written_ += count;
    return inner_->write_rows(rows, count);
  }

  Result<bool> finish_part() override { return inner_->finish_part(); }

  Status finish() override {
    STILLCODEC_TRY(inner_->finish());
    STILLCODEC_TRY(stream_.status());
    inner_.reset();
    header_.size.height = rows_written_;
    if (pieces_ != nullptr) return frame_pieces();
    return wrap_in_spiff(memory_, header_, stream_.pending(), options_, out_);
  }

 private:
  // The pieces are the stream's header, each tile, and EOI. An image of one tile has none.
  Status frame_pieces() {
    Buffer<Piece>& pieces = *pieces_;
    if (pieces.empty()) STILLCODEC_TRY(pieces.push_back(memory_, {0, out_.position()}));
    JpegIndex index;
    uint64_t size = 0;
    for (size_t i = 0; i < pieces.size(); size += pieces[i++].length) {
      if (i != 0 && i + 1 != pieces.size()) STILLCODEC_TRY(index.tiles.push_back(memory_, size));
    }
    SpiffFrame frame(memory_);
    STILLCODEC_TRY(frame.plan(header_, options_, index, {}, size));
    const uint64_t opening = out_.position();
    STILLCODEC_TRY(frame.write_opening(out_));
    const uint64_t closing = out_.position();
    STILLCODEC_TRY(frame.write_closing(out_));
    STILLCODEC_TRY(pieces.push_back(memory_, {closing, out_.position() - closing}));
    STILLCODEC_TRY(pieces.push_back(memory_, {opening, closing - opening}));
    std::rotate(pieces.begin(), pieces.end() - 1, pieces.end());
    return {};
  }

  SpiffOptions options_;
  MemoryBudget& memory_;
  ByteWriter& out_;
  ByteWriter stream_;
  spiff::Header header_;
  uint32_t rows_written_ = 0;
  Buffer<Piece>* pieces_ = nullptr;
  std::unique_ptr<FormatEncoder> inner_;
};

}  // namespace

Status create_spiff_encoder(const PixelLayout& layout, const EncodeOptions& options,
                            MemoryBudget& memory, ByteWriter& out,
                            std::unique_ptr<FormatEncoder>& encoder, Buffer<Piece>* file_order) {
  std::unique_ptr<SpiffEncoder> created;
  STILLCODEC_TRY(create<SpiffEncoder>(created, *options.spiff, memory, out));
  STILLCODEC_TRY(created->start(layout, options, file_order));
  encoder = std::move(created);
  return {};
}

}  // namespace stillcodec
