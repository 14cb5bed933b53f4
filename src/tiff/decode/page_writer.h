// Takes the rows of a page from the top down, and makes the output of them: it converts them,
// reduces them by what is left of `scale`, and sends them to the sink in bands.
#pragma once

#include "tiff/decode/row_converter.h"

namespace stillcodec::tiff {

class PageWriter final : public RowSink {
 public:
  struct Geometry {
    // Of the output. A reduced copy may be a pixel short of it, and then its edge is repeated.
    Size size;
    Rect source;         // The part of the rows that is used. Only those rows are written.
    uint32_t shift = 0;  // Each pixel is the mean of 2^shift of theirs, across and down.
    bool is_scaled = false;
  };

  PageWriter(DecodeContext& context, const Layout& layout, const RowFormat& format)
      : context_(context),
        converter_(layout, format),
        has_alpha_(layout.alpha != Layout::Alpha::none) {}

  Status start(const Geometry& geometry);
  Status write(const Rows& rows) override;
  // Sends the sink the rows that are waiting.
  Status flush();

 private:
  template <typename Sample>
  void add_to_sums(const Sample* row);
  template <typename Sample>
  void take_means(Sample* out);
  Status end_row();
  Status send(const Rows& rows);
  uint8_t* open_row() { return band_.data() + band_rows_ * stride_; }

  DecodeContext& context_;
  RowConverter converter_;
  bool has_alpha_;
  Geometry geometry_;
  PixelFormat format_;
  Size reduced_;  // The size that the source gives.
  bool passes_through_ = false;

  uint32_t rows_taken_ = 0;
  uint32_t rows_summed_ = 0;
  Buffer<uint8_t> row_;
  Buffer<uint64_t> sums_;

  size_t stride_ = 0;
  Buffer<uint8_t> band_;
  uint32_t band_capacity_ = 0;
  uint32_t band_rows_ = 0;
  uint32_t rows_sent_ = 0;
  Buffer<uint8_t> plane_row_;
};

}  // namespace stillcodec::tiff
