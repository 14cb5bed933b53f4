// Decodes the uncompressed image data of SPIFF: packed, interleaved samples in rows of whole bytes
// (T.84 F.2.1).
#pragma once

#include <cstdint>

#include "base/decode_context.h"
#include "base/format_decoder.h"
#include "dsp/bilevel/canvas.h"
#include "dsp/pixel_converter.h"
#include "spiff/header.h"

namespace stillcodec::spiff {

class RawDecoder final : public FormatDecoder {
 public:
  RawDecoder(DecodeContext& context, const Header& header)
      : context_(context), header_(header), canvas_(context) {}

  Result<Progress> advance(InputWindow& input) override;
  Status render() override { return bilevel() ? canvas_.render() : Status(); }
  [[nodiscard]] Stage stage() const override { return {}; }

 private:
  [[nodiscard]] bool bilevel() const { return header_.components * header_.bit_depth == 1; }

  Status start();
  Status start_samples();
  Status take_bits(Bytes row);
  Status take_samples(Bytes row);
  Status take_bytes(Bytes row);
  // Moves the means of `sums_` to `rows_`. With no row summed, they are grey.
  void take_means();
  // Sends `rows_` as each of the next `count` rows.
  Status send(uint32_t count);
  Status fill_missing_rows();

  DecodeContext& context_;
  Header header_;
  bilevel::Canvas canvas_;
  dsp::SampleFormat format_;
  dsp::PixelConverter converter_;
  bool started_ = false;
  uint32_t rows_read_ = 0;
  uint32_t rows_summed_ = 0;
  uint32_t rows_sent_ = 0;
  Rect view_;
  // For each component, a row of the view. A scaled pixel is the mean of those that it covers.
  Buffer<uint64_t> sums_;
  Buffer<uint8_t> rows_;  // The components, and then room for their pixels.
  size_t stride_ = 0;
};

}  // namespace stillcodec::spiff
