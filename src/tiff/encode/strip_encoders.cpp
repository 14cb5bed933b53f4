// Pages of plain samples, and bi-level pages in one strip.
#include <algorithm>

#include "base/pixel_format.h"
#include "fax/encoder.h"
#include "jbig/encode/encoder.h"
#include "tiff/encode/encoder.h"

namespace stillcodec::tiff {
namespace {

class PlainEncoder final : public FormatEncoder {
 public:
  explicit PlainEncoder(const Job& job)
      : page_(job.layout.size, job.options, job.memory, job.out, job.file_order),
        height_(job.layout.size.height),
        stride_(static_cast<size_t>(job.layout.row_bytes(job.layout.size.width))) {
    constexpr uint32_t kStripBytes = 1 << 16;
    const uint32_t channels = coding_.samples = job.layout.channels;
    coding_.bits = job.layout.bit_depth;
    coding_.photometric = coding_.bits == 1     ? Photometric::white_is_zero
                          : job.options.is_cmyk ? Photometric::cmyk
                          : channels < 3        ? Photometric::black_is_zero
                                                : Photometric::rgb;
    coding_.has_alpha = job.options.is_cmyk ? channels == 5 : channels % 2 == 0;
    coding_.rows_per_strip = std::min(static_cast<uint32_t>(kStripBytes / stride_ + 1), height_);
  }

  Status write_rows(Bytes rows, uint32_t count) override {
    for (uint32_t y = 0; y < count; ++y) {
      page_.data().put(rows.subspan(y * stride_, stride_));
      if (++rows_ % coding_.rows_per_strip == 0 || rows_ == height_)
        STILLCODEC_TRY(page_.end_chunk(0));
    }
    return {};
  }

  Status finish() override { return page_.finish(coding_); }

 private:
  Page page_;
  Coding coding_;
  uint32_t height_;
  size_t stride_;
  uint32_t rows_ = 0;
};

struct BilevelEncoder final : FormatEncoder {
  explicit BilevelEncoder(const Job& job)
      : page(job.layout.size, job.options, job.memory, job.out, job.file_order) {
    coding.rows_per_strip = job.layout.size.height;
  }

  Status write_rows(Bytes rows, uint32_t count) override { return strip->write_rows(rows, count); }

  Status finish() override {
    STILLCODEC_TRY(strip->finish());
    STILLCODEC_TRY(page.end_chunk(0));
    return page.finish(coding);
  }

  Page page;
  Coding coding;
  std::unique_ptr<FormatEncoder> strip;
};

}  // namespace

Status create_plain_encoder(const Job& job, std::unique_ptr<FormatEncoder>& encoder) {
  const auto [channels, depth] = PixelFormat{job.layout.channels, job.layout.bit_depth};
  const bool fits =
      depth == 1 ? channels == 1
                 : depth % 8 == 0 && (job.options.is_cmyk ? channels - 4 < 2 : channels <= 4);
  if (fits && job.layout.planes.empty()) return create<PlainEncoder>(encoder, job);
  return bad_argument(
      "an uncompressed TIFF takes bi-level rows, or interleaved grey, RGB or CMYK of 8 or 16 bits");
}

Status create_fax_encoder(const Job& job, const fax::Options& options,
                          std::unique_ptr<FormatEncoder>& encoder) {
  STILLCODEC_TRY(create<BilevelEncoder>(encoder, job));
  auto& made = static_cast<BilevelEncoder&>(*encoder);
  made.coding.compression =
      options.scheme == fax::Scheme::mmr ? Compression::group4 : Compression::group3;
  made.coding.photometric =
      options.inverted ? Photometric::black_is_zero : Photometric::white_is_zero;
  made.coding.lsb_first = options.lsb_first;
  made.coding.t4_options = (options.scheme == fax::Scheme::mr ? kTwoDimensional : 0) |
                           (options.byte_aligned ? kFillBits : 0);
  return fax::create_encoder(job.layout, options, job.memory, made.page.data(), made.strip);
}

Status create_jbig_encoder(const Job& job, const jbig::EncodeOptions& options,
                           std::unique_ptr<FormatEncoder>& encoder) {
  STILLCODEC_TRY(create<BilevelEncoder>(encoder, job));
  auto& made = static_cast<BilevelEncoder&>(*encoder);
  made.coding.compression = Compression::jbig;
  made.coding.lsb_first = true;  // For this coding, libtiff takes that to mean the usual order.
  return jbig::create_encoder(job.layout, options, job.memory, made.page.data(), made.strip);
}

}  // namespace stillcodec::tiff
